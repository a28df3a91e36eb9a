/* The commands that read the journal: events and support. */
#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/json.h"
#include "cli/output.h"
#include "cli/table.h"
#include "journal/reader.h"
#include "journal/support.h"
#include "record/history.h"

/* Enough for the frames to show the quality of the line. */
#define SUPPORT_POLLS 25

static void add_json_entry(CliJson *json, const Rd6JournalEntry *entry)
{
    const Rd6Event *event = &entry->event;
    g_autofree char *subject = rd6_event_subject_key(event);
    g_autofree char *text = rd6_event_describe(event);
    g_autofree char *key = g_filename_display_name(entry->key);
    g_autofree char *readings =
        entry->readings != NULL ? g_filename_display_name(entry->readings) : NULL;

    cli_json_begin_object(json, NULL);
    cli_json_decimal(json, "time", (double)event->time_us / G_USEC_PER_SEC, 4);
    cli_json_string(json, "axis", *entry->name != '\0' ? entry->name : NULL);
    cli_json_string(json, "axis_key", key);
    cli_json_string(json, "port", entry->port);
    cli_json_integer(json, "node", entry->node);
    cli_json_string(json, "event", rd6_event_key(event));
    cli_json_string(json, "subject", subject);
    cli_json_integer(json, "before", event->before);
    cli_json_integer(json, "value", event->value);
    cli_json_boolean(json, "fault", rd6_event_is_fault(event));
    cli_json_string(json, "text", text);
    cli_json_string(json, "readings", readings);
    cli_json_end(json);
}

static void print_json(const GPtrArray *entries)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_begin_array(json, "events");
    for (guint i = 0; i < entries->len; i++)
        add_json_entry(json, entries->pdata[i]);
    cli_json_print(json);
}

static void print_text(const GPtrArray *entries)
{
    g_autoptr(CliTable) table = cli_table_new("lll");

    cli_table_add(table, _("Time"), _("Axis"), _("Event"), NULL);
    for (guint i = 0; i < entries->len; i++) {
        const Rd6JournalEntry *entry = entries->pdata[i];
        const Rd6JournalEntry *next = i + 1 < entries->len ? entries->pdata[i + 1] : NULL;
        g_autofree char *time = rd6_time_text(entry->event.time_us, "%Y-%m-%d %H:%M:%S", 1);
        g_autofree char *axis = rd6_journal_entry_describe_axis(entry);
        g_autofree char *text = rd6_event_describe(&entry->event);

        cli_table_add(table, time, axis, text, NULL);
        if (entry->readings != NULL &&
            (next == NULL || g_strcmp0(next->readings, entry->readings) != 0)) {
            g_autofree char *path = g_filename_display_name(entry->readings);
            g_autofree char *line = g_strdup_printf(_("Readings: %s"), path);
            cli_table_add(table, "", line, NULL);
        }
    }
    cli_table_print(table);
}

static gboolean run_events(Cli *cli, GError **error)
{
    const char *since = cli_option(cli, "since");
    gint64 since_us = G_MININT64;

    if (since != NULL && !rd6_parse_date(since, &since_us, error)) {
        g_prefix_error(error, "--since: ");
        return FALSE;
    }
    if (cli_has_line(cli) && !cli_connect(cli, error)) {
        if (!cli_flag(cli, "demo"))
            rd6_error_add_line(*error, _("To list the events of all axes, leave out --port."));
        return FALSE;
    }

    Rd6JournalKey key = rd6_journal_key(cli_get_snapshot(cli));
    if (cli_has_line(cli) && *key.text == '\0')
        return rd6_snapshot_allows(cli_get_snapshot(cli), RD6_NEED_PARAMS, error);

    g_autofree char *folder = cli_journal_folder(cli);
    g_autoptr(Rd6JournalView) view = rd6_journal_read(folder, &key, since_us);
    g_autoptr(GPtrArray) entries = g_ptr_array_new();
    for (guint i = 0; i < view->problems->len; i++)
        cli_warn((char *)view->problems->pdata[i]);
    if (view->is_shared)
        cli_message("%s", rd6_journal_view_explain_sharing(view));
    for (guint i = 0; i < view->entries->len; i++) {
        Rd6JournalEntry *entry = view->entries->pdata[i];
        if (!cli_flag(cli, "faults") || rd6_event_is_fault(&entry->event))
            g_ptr_array_add(entries, entry);
    }

    if (cli_wants_json(cli))
        print_json(entries);
    else if (entries->len > 0)
        print_text(entries);
    else
        cli_message("%s", folder == NULL ? _("The demo keeps no journal.")
                                         : _("The journal has no such events."));
    return TRUE;
}

static void keep_frame(const Rd6Frame *frame, gpointer ring)
{
    rd6_frame_ring_add(ring, frame);
}

/* A unit that does not answer is a good reason for a support file. */
static gboolean gather(Cli *cli, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!cli_has_line(cli))
        return TRUE;
    if (!cli_connect(cli, &cause)) {
        if (cause->code == RD6_ERROR_STOPPED || cause->code == RD6_ERROR_INVALID)
            return rd6_fail_with(error, &cause);
        cli_warn(cause->message);
    }
    for (int i = 0; i < SUPPORT_POLLS && cli_get_snapshot(cli)->link == RD6_LINK_ONLINE &&
                    cli_check_interrupt(cli, NULL);
         i++)
        rd6_unit_poll(cli_get_unit(cli), NULL);
    return cli_check_interrupt(cli, error);
}

static gboolean run_support(Cli *cli, GError **error)
{
    g_autofree char *suggested = rd6_support_suggest_name();
    const char *path = cli_argument(cli, 0) != NULL ? cli_argument(cli, 0) : suggested;
    g_autoptr(Rd6FrameRing) frames = rd6_frame_ring_new(RD6_SUPPORT_FRAMES);
    g_autofree char *folder = cli_journal_folder(cli);
    g_autofree char *name = g_filename_display_name(path);

    cli_observe(cli, &(Rd6Observer){.frame = keep_frame, .data = frames});
    gboolean gathered = gather(cli, error);
    cli_observe(cli, NULL);
    if (!gathered || !rd6_support_save(&(Rd6Support){cli_get_snapshot(cli), rd6_clock_real(),
                                                     cli_flag(cli, "demo"), frames, folder},
                                       path, error))
        return FALSE;

    if (!cli_wants_json(cli)) {
        cli_message(_("The support file is saved as %s."), name);
        return TRUE;
    }
    g_autoptr(CliJson) json = cli_json_new_object();
    cli_json_string(json, "file", name);
    cli_json_print(json);
    return TRUE;
}

static const CliOption events_options[] = {
    {"since", "DATE",
     N_("List only the events since then, such as 2026-03-02, \"2026-03-02 22:30\" or yesterday")},
    {"faults", NULL, N_("List only alarms, stalls and lost connections")},
    {NULL},
};

const CliCommand cli_journal_commands[] = {
    {
        .name = "events",
        .options = events_options,
        .summary = N_("List the events in the journal"),
        .details = N_("With a port, it lists the events of the axis that answers there. Without a "
                      "port, it lists those of all axes. The readings around each fault are in a "
                      "trace file, which the scope opens. Nothing is written to the unit."),
        .example = "rd6ctl events --since yesterday --faults",
        .run = run_events,
    },
    {
        .name = "support",
        .arguments = "[FILE]",
        .summary = N_("Save a support file as a ZIP archive"),
        .details = N_("It contains the unit's identity, its parameters, its journal and the latest "
                      "frames. If no unit answers, it contains the journal of all axes. Nothing is "
                      "written to the unit."),
        .example = "rd6ctl --demo support support.zip",
        .run = run_support,
    },
    {NULL},
};
