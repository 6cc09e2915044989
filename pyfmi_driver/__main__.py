import sys

from pyfmi_driver.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
