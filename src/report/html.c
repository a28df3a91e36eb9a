#include "report/html.h"

#include "base/language.h"

#include <string.h>

#define MAX_FOOTER_CHARACTERS 90

/* Browsers leave backgrounds out when they print, so nothing is told by a background alone. */
static const char style[] =
    "@page { size: A4; margin: 15mm 16mm 17mm;\n"
    "  @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif } }\n"
    "body { font: 9.5pt/1.35 system-ui, sans-serif; color: #111; background: #fff;\n"
    "  max-width: 178mm; margin: 0 auto; overflow-wrap: break-word }\n"
    "@media screen { body { padding: 12mm } }\n"
    "h1 { font-size: 20pt; margin: 0 0 3mm }\n"
    "h1.axis { font-size: 15pt; margin-top: 8mm; break-before: page }\n"
    "h2 { font-size: 12pt; margin: 5mm 0 1.5mm; border-bottom: 1.2pt solid; break-after: avoid }\n"
    "p, ul { margin: 1.5mm 0 }\n"
    ".short, tr, svg, footer { break-inside: avoid }\n"
    ".note { font-size: 8.5pt; color: #444 }\n"
    ".typed, dd { white-space: pre-wrap; overflow-wrap: anywhere } dl + table { margin-top: 2mm }\n"
    "dl { display: grid; grid-template-columns: 42mm 1fr 42mm 1fr; gap: .6mm 3mm; margin: 0 }\n"
    "dt { color: #444 } dt.wide { grid-column: 1 }\n"
    "dd { margin: 0; font-weight: 600 } dd.wide { grid-column: 2 / -1 }\n"
    "dd:empty { border-bottom: .5pt dotted }\n"
    "table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .4mm 1.5mm; text-align: left; vertical-align: top;\n"
    "  border-bottom: .4pt solid #ccc }\n"
    "th { font-size: 8.5pt; color: #444; border-color: #666 }\n"
    "td.r, .fixed, .time { white-space: nowrap } .r { text-align: right } .time { width: 42mm }\n"
    ".group th { padding-top: 1.5mm; color: #111 } .group { break-after: avoid }\n"
    ".changed { font-weight: 700; background: #fff6d6 }\n"
    ".fault { font-weight: 700; color: #a51d2d } .off { color: #666; font-style: italic }\n"
    ".bytes { font-family: monospace; font-size: 8.5pt }\n"
    ".box { border: 1.5pt solid #a51d2d; padding: 1.5mm 3mm; margin: 3mm 0 }\n"
    ".box ul { padding-left: 5mm; margin: 0 }\n"
    ".simulated { border-color: #111; background: #ffe97a; font-weight: 700 }\n"
    ".watermark { position: fixed; top: 42%; left: 0; right: 0; text-align: center;\n"
    "  font-size: 64pt; font-weight: 800; opacity: .09; transform: rotate(-30deg);\n"
    "  pointer-events: none }\n"
    ".signatures { display: flex; gap: 10mm; margin: 18mm 0 5mm }\n"
    ".signatures p { flex: 1; border-top: .7pt solid; font-size: 8.5pt }\n"
    "svg { display: block; width: 100%; font-size: 10px; fill: #111 }\n"
    "svg path, svg rect { fill: none; stroke-linecap: round; stroke-linejoin: round }\n"
    "svg .grid { stroke: #ddd; stroke-width: .6 } svg .frame { stroke: #777; stroke-width: .7 }\n"
    "svg .line0 { stroke: #1a5fb4; stroke-width: 1.4 }\n"
    "svg .line1 { stroke: #c64600; stroke-width: 1.1; stroke-dasharray: 4 3 }\n"
    "svg .gap { fill: #000; opacity: .12 } svg .alarm { fill: #e01b24; opacity: .15 }\n";

void rd6_html_add(GString *html, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, values);
    va_end(values);
    g_string_append(html, markup);
}

void rd6_html_element(GString *html, const char *tag, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    g_string_append_printf(html, "<%s>", tag);
    rd6_html_add(html, "%s", text);
    g_string_append_printf(html, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

/* So that a loose sheet says which machine it is about. Every character goes by its number, since
 * CSS has other quoting than HTML. */
static void add_page_footer(GString *html, const char *title)
{
    g_autofree char *valid = g_utf8_make_valid(title, -1);
    const char *at = valid;

    g_string_append(html, "@page { @bottom-left { font: 8pt sans-serif; content: '");
    for (int count = 0; *at != '\0' && count < MAX_FOOTER_CHARACTERS; count++) {
        g_string_append_printf(html, "\\%06X", g_utf8_get_char(at));
        at = g_utf8_next_char(at);
    }
    g_string_append(html, "' } }\n");
}

void rd6_html_begin_document(GString *html, const char *title)
{
    rd6_html_add(html,
                 "<!DOCTYPE html>\n<html lang=\"%s\">\n<head>\n<meta charset=\"utf-8\">\n"
                 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                 "<meta http-equiv=\"Content-Security-Policy\" "
                 "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                 "<title>%s</title>\n",
                 rd6_language_get()->code, title);
    g_string_append_printf(html, "<style>\n%s", style);
    add_page_footer(html, title);
    g_string_append(html, "</style>\n</head>\n<body>\n");
}

void rd6_html_begin_section(GString *html, const char *id, Rd6SectionLength length,
                            const char *title)
{
    rd6_html_add(html, "<section id=\"%s\" class=\"%s\">\n<h2>%s</h2>\n", id,
                 length == RD6_SECTION_SHORT ? "short" : "long", title);
}

void rd6_html_end_section(GString *html)
{
    g_string_append(html, "</section>\n");
}

void rd6_html_begin_table(GString *html, const char *alignments, const char *const *headings)
{
    g_string_append(html, "<table>\n<thead><tr>");
    for (gsize i = 0; alignments[i] != '\0'; i++)
        rd6_html_add(html, "<th class=\"%c\">%s</th>", alignments[i], headings[i]);
    g_string_append(html, "</tr></thead>\n<tbody>\n");
}

void rd6_html_end_table(GString *html)
{
    g_string_append(html, "</tbody>\n</table>\n");
}

void rd6_html_begin_facts(GString *html)
{
    g_string_append(html, "<dl>\n");
}

void rd6_html_fact(GString *html, const char *label, const char *value)
{
    rd6_html_add(html, "<dt>%s</dt><dd>%s</dd>\n", label, value != NULL ? value : "");
}

void rd6_html_wide_fact(GString *html, const char *label, const char *value)
{
    rd6_html_add(html, "<dt class=\"wide\">%s</dt><dd class=\"wide\">%s</dd>\n", label,
                 value != NULL ? value : "");
}

void rd6_html_end_facts(GString *html)
{
    g_string_append(html, "</dl>\n");
}
