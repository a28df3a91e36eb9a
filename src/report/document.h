/* The commissioning report: one HTML file, in the user's language, that needs nothing else. */
#pragma once

#include "report/content.h"

char *rd6_report_to_html(const Rd6Report *report);

/* "rd6-report-MACHINE-AXIS-2026-03-02.html", as UTF-8 that every file system takes. */
char *rd6_report_suggest_name(const char *machine, const char *axis);

/* --- Parts that the report of a whole machine shares --- */

void rd6_report_add_simulation(GString *html);
void rd6_report_add_notes(GString *html, const char *notes);
/* The findings and every section of one axis. */
void rd6_report_add_axis(GString *html, const Rd6Report *report);
/* The signatures, and the end of the document. */
void rd6_report_add_foot(GString *html);
