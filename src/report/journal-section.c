/* The report's section on the axis's journal. */
#include "report/sections.h"

#include "base/i18n.h"
#include "report/html.h"
#include "report/svg.h"

#define MAX_FAULTS 100
#define MAX_OTHERS 50

/* The events of the present connection have a section of their own. */
static gint64 find_end_us(const Rd6History *history)
{
    for (guint i = history != NULL ? rd6_history_get_count(history) : 0; i > 0; i--) {
        const Rd6Event *event = &rd6_history_get(history, i - 1)->event;
        if (event->kind == RD6_EVENT_CONNECTED)
            return event->time_us;
    }
    return G_MAXINT64;
}

/* Emergency is also the state of a unit that was just switched on, so other faults go first. */
static void add_latest_readings(GString *html, GList *chosen)
{
    const Rd6JournalEntry *best = NULL;

    for (const GList *item = chosen; item != NULL; item = item->next) {
        const Rd6JournalEntry *entry = item->data;
        if (entry->readings != NULL &&
            (best == NULL || best->event.subject == RD6_ALARM_EMERGENCY ||
             entry->event.subject != RD6_ALARM_EMERGENCY))
            best = entry;
    }

    g_autoptr(Rd6Capture) capture = best != NULL ? rd6_journal_recall(best, NULL) : NULL;
    if (capture == NULL)
        return;

    g_autofree char *time = rd6_time_text(best->event.time_us, "%Y-%m-%d %H:%M:%S", 0);
    g_autofree char *text = rd6_event_describe(&best->event);
    rd6_html_begin_section(html, "fault", RD6_SECTION_SHORT, _("Last Fault in the Journal"));
    rd6_html_add(html, "<p><b>%s</b><br>%s</p>\n", text, time);
    rd6_svg_add_capture(html, capture, best->event.scale);
    rd6_html_end_section(html);
}

void rd6_report_add_journal(GString *html, const Rd6Report *report)
{
    const Rd6JournalView *view = report->journal;
    gint64 end_us = find_end_us(report->history);
    guint total = view != NULL ? view->left_out : 0;
    guint room[2] = {MAX_OTHERS, MAX_FAULTS};
    g_autoptr(GList) chosen = NULL;

    for (guint i = view != NULL ? view->entries->len : 0; i > 0; i--) {
        Rd6JournalEntry *entry = view->entries->pdata[i - 1];
        guint *left = &room[rd6_event_is_fault(&entry->event)];

        total += entry->event.time_us < end_us;
        if (entry->event.time_us<end_us && * left> 0) {
            chosen = g_list_prepend(chosen, entry);
            --*left;
        }
    }
    if (view == NULL || (total == 0 && view->problems->len == 0))
        return;

    rd6_html_begin_section(html, "journal", RD6_SECTION_LONG, _("Journal"));
    if (view->problems->len > 0)
        rd6_html_element(html, "p class=\"fault\"", "%s",
                         _("Some records of the journal could not be read."));
    if (view->is_shared)
        rd6_html_element(html, "p class=\"fault\"", "%s", rd6_journal_view_explain_sharing(view));
    if (g_list_length(chosen) < total)
        rd6_html_element(html, "p",
                         _("Only %u of %s events are listed: the latest alarms and lost "
                           "connections, and the latest other events."),
                         g_list_length(chosen), rd6_integer_text(total).text);
    rd6_html_begin_table(html, "ll", (const char *[]){_("Time"), _("Event")});
    for (const GList *item = chosen; item != NULL; item = item->next)
        rd6_report_add_event_row(html, &((const Rd6JournalEntry *)item->data)->event);
    rd6_html_end_table(html);
    rd6_html_end_section(html);
    add_latest_readings(html, chosen);
}
