/* Writing the report's HTML, so that text always stays text. */
#pragma once

#include <glib.h>

/* `format` is markup; every argument is escaped. */
void rd6_html_add(GString *html, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same with a text of its own format, in an element such as "p class=\"note\"". */
void rd6_html_element(GString *html, const char *tag, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* From the document type to the start of the body. */
void rd6_html_begin_document(GString *html, const char *title);

/* A short section is kept on one page; a long one may run over several. */
typedef enum {
    RD6_SECTION_SHORT,
    RD6_SECTION_LONG,
} Rd6SectionLength;

void rd6_html_begin_section(GString *html, const char *id, Rd6SectionLength length,
                            const char *title);
void rd6_html_end_section(GString *html);

/* A heading for each letter of `alignments`, which are 'l' or 'r'. Printing repeats them. */
void rd6_html_begin_table(GString *html, const char *alignments, const char *const *headings);
void rd6_html_end_table(GString *html);

/* Pairs of a label and a value, side by side in two columns; a wide pair takes both. */
void rd6_html_begin_facts(GString *html);
void rd6_html_fact(GString *html, const char *label, const char *value);
void rd6_html_wide_fact(GString *html, const char *label, const char *value);
void rd6_html_end_facts(GString *html);
