"""Business case: the design's cash flow against the baseline."""

from hres_ui import shell
from hres_ui.results.finance import business_case_page
from hres_ui.results.frame import begin

business_case_page(*begin("Business case", ("Next: Report", shell.REPORT)))
