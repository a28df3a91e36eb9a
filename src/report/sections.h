/* The report's sections. Each adds nothing where it does not apply. */
#pragma once

#include "report/content.h"

/* What the unit says of itself. */
void rd6_report_add_identity(GString *html, const Rd6Report *report);
void rd6_report_add_state(GString *html, const Rd6Report *report);
void rd6_report_add_parameters(GString *html, const Rd6Report *report);
void rd6_report_add_limits(GString *html, const Rd6Report *report);
void rd6_report_add_profibus(GString *html, const Rd6Report *report);

/* What the window saw and holds. */
void rd6_report_add_line_quality(GString *html, const Rd6Report *report);
void rd6_report_add_capture(GString *html, const Rd6Report *report);
void rd6_report_add_program(GString *html, const Rd6Report *report);
void rd6_report_add_events(GString *html, const Rd6Report *report);
void rd6_report_add_event_row(GString *html, const Rd6Event *event);

/* What happened before the present connection. */
void rd6_report_add_journal(GString *html, const Rd6Report *report);
