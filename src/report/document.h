/* The commissioning report: one HTML file, in the user's language, that needs nothing else. */
#pragma once

#include "report/content.h"

char *rd6_report_to_html(const Rd6Report *report);

/* "rd6-report-MACHINE-AXIS-2026-03-02.html", as UTF-8 that every file system takes. */
char *rd6_report_suggest_name(const char *machine, const char *axis);
