"""Reliability: will the design hold in a bad year, and through an outage?"""

from hres_ui.inputs.page import form_page
from hres_ui.studies.reliability import reliability_page

form_page("Reliability", {"Reliability": reliability_page}, shows_results=True)
