"""The one reader of users' tables: CSV, TSV, plain columns and xlsx, as people save them."""

from pyfmi_driver.results.tables.reading import read_table
from pyfmi_driver.results.tables.table import Table

__all__ = ["Table", "read_table"]
