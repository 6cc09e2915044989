"""From an output folder, result files or a table to statistics, a terminal summary and an HTML report."""

from pyfmi_driver.report.analysis import Analysis
from pyfmi_driver.report.from_folder import analyse_folder
from pyfmi_driver.report.from_results import analyse_results
from pyfmi_driver.report.from_table import analyse_table
from pyfmi_driver.report.writing import report_folder, write_report

__all__ = ["Analysis", "analyse_folder", "analyse_results", "analyse_table", "report_folder", "write_report"]
