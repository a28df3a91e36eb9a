#include "journal/support.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "files/zip.h"
#include "journal/reader.h"
#include "monitor/line.h"
#include "parameters/file.h"

#define TIME_FORMAT "%Y-%m-%d %H:%M:%S"
#define MAX_TRACE_BYTES RD6_MIB(8)

typedef struct {
    Rd6Zip *zip;
    const char *prefix;
} Folder;

static void add_file(const Folder *folder, const char *name, const void *data, gssize size)
{
    g_autofree char *path = g_strconcat(folder->prefix, name, NULL);

    rd6_zip_add(folder->zip, path, data, size);
}

static void add_fact(GString *text, const char *key, const char *value)
{
    if (value != NULL && *value != '\0')
        g_string_append_printf(text, "%s: %s\n", key, value);
}

static void take_fact(GString *text, const char *key, char *value)
{
    add_fact(text, key, value);
    g_free(value);
}

static void add_number(GString *text, const char *key, gint64 value)
{
    add_fact(text, key, rd6_integer_text(value).text);
}

static void add_connection(GString *text, const Rd6Snapshot *snapshot)
{
    const Rd6LineCounts *counts = &snapshot->counts;

    add_fact(text, "connected", snapshot->link == RD6_LINK_ONLINE ? "yes" : "no");
    add_fact(text, "problem", snapshot->problem);
    add_fact(text, "conflict", snapshot->conflict);
    add_fact(text, "advice", snapshot->line_advice != NULL ? _(snapshot->line_advice) : NULL);
    if (*snapshot->port == '\0')
        return;
    add_fact(text, "port", snapshot->port);
    take_fact(text, "line", rd6_settings_describe(&snapshot->settings));
    add_fact(text, "node", rd6_node_text(&snapshot->settings).text);
    add_number(text, "timeout_ms", snapshot->settings.timeout_ms);
    add_number(text, "transmitted", (gint64)counts->transmitted);
    add_number(text, "received", (gint64)counts->received);
    add_number(text, "timeouts", (gint64)counts->timeouts);
    add_number(text, "crc_errors", (gint64)counts->crc_errors);
    add_number(text, "exceptions", (gint64)counts->exceptions);
    add_number(text, "strays", (gint64)counts->strays);
}

static void add_unit(GString *text, const Rd6Support *support)
{
    const Rd6Snapshot *snapshot = support->snapshot;
    const Rd6Reading *reading = &snapshot->reading;

    if (snapshot->has_identity) {
        take_fact(text, "model", rd6_identity_model(&snapshot->identity));
        add_fact(text, "model_confirmed", snapshot->fits_model ? "yes" : "no");
        take_fact(text, "firmware", rd6_identity_firmware(&snapshot->identity));
        add_number(text, "hardware", snapshot->identity.hardware);
    }
    if (snapshot->has_params) {
        add_fact(text, "axis", snapshot->axis.label.name);
        add_fact(text, "needs_preset", snapshot->axis.needs_preset ? "yes" : "no");
    }
    if (!snapshot->has_reading)
        return;
    take_fact(
        text, "last_reading",
        rd6_time_text(rd6_clock_to_unix_us(support->clock, reading->time_us), TIME_FORMAT, 3));
    for (const Rd6Quantity *each = snapshot->model->quantities; each->key != NULL; each++)
        add_number(text, each->key, rd6_reading_get(reading, each->id));
    take_fact(text, "alarms", rd6_bits_describe(snapshot->model->alarms, reading->alarms));
    take_fact(text, "states", rd6_bits_describe(snapshot->model->states, reading->states));
}

static void add_identity(const Folder *folder, const Rd6Support *support)
{
    g_autoptr(GString) text = g_string_new(NULL);

    add_fact(text, "program", "RD6 Setup " PACKAGE_VERSION);
    take_fact(text, "system", g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME));
    take_fact(text, "saved", rd6_time_text(g_get_real_time(), TIME_FORMAT " %:z", 0));
    add_fact(text, "simulated", support->simulated ? "yes" : NULL);
    add_fact(text, "machine_axis", support->name);
    add_connection(text, support->snapshot);
    add_unit(text, support);
    add_file(folder, "identity.txt", text->str, (gssize)text->len);
}

static void add_parameters(const Folder *folder, const Rd6Snapshot *snapshot)
{
    if (!snapshot->has_params)
        return;

    g_autoptr(Rd6ParamFile) file = rd6_param_file_new_backup(snapshot);
    g_autofree char *text = rd6_param_file_to_text(file);
    add_file(folder, "parameters" RD6_PARAM_FILE_ENDING, text, -1);
}

/* Gives the name in the archive of each trace file that went in, by its path. */
static GHashTable *add_traces(const Folder *folder, const GPtrArray *entries)
{
    GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);

    for (guint i = entries->len; i > 0 && g_hash_table_size(names) < RD6_SUPPORT_TRACES; i--) {
        const Rd6JournalEntry *entry = entries->pdata[i - 1];
        gsize size;

        if (entry->readings == NULL || g_hash_table_contains(names, entry->readings))
            continue;

        g_autofree char *bytes = rd6_file_read(entry->readings, MAX_TRACE_BYTES, &size, NULL);
        if (bytes != NULL) {
            char *name = g_path_get_basename(entry->readings);
            add_file(folder, name, bytes, (gssize)size);
            g_hash_table_insert(names, entry->readings, name);
        }
    }
    return names;
}

static void add_journal(const Folder *folder, const Rd6Support *support)
{
    Rd6JournalKey key = rd6_journal_key(support->snapshot);
    g_autoptr(Rd6JournalView) view = rd6_journal_read(support->journal_folder, &key, G_MININT64);
    g_autoptr(GHashTable) traces = add_traces(folder, view->entries);
    g_autoptr(GString) text = g_string_new(NULL);

    if (view->is_shared)
        g_string_append_printf(text, "# %s\n", rd6_journal_view_explain_sharing(view));
    for (guint i = 0; i < view->problems->len; i++)
        g_string_append_printf(text, "# %s\n", (char *)view->problems->pdata[i]);
    for (guint i = 0; i < view->entries->len; i++) {
        const Rd6JournalEntry *entry = view->entries->pdata[i];
        g_autofree char *time = rd6_time_text(entry->event.time_us, TIME_FORMAT, 3);
        g_autofree char *axis = rd6_journal_entry_describe_axis(entry);
        g_autofree char *event = rd6_event_describe(&entry->event);
        const char *trace =
            entry->readings != NULL ? g_hash_table_lookup(traces, entry->readings) : NULL;

        g_string_append_printf(text, "%s\t%s\t%s\t%s\t%s\n", time, axis,
                               rd6_event_key(&entry->event), event, trace != NULL ? trace : "");
    }
    add_file(folder, "journal.txt", text->str, (gssize)text->len);
}

static void add_frames(const Folder *folder, const Rd6Support *support)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint64 end = rd6_frame_ring_end(support->frames);
    guint count = MIN(rd6_frame_ring_count(support->frames), RD6_SUPPORT_FRAMES);

    for (guint64 serial = end - count; serial < end; serial++)
        rd6_frame_append_line(text, rd6_frame_ring_get(support->frames, serial), support->clock);
    add_file(folder, "frames.txt", text->str, (gssize)text->len);
}

static void add_axis(const Folder *folder, const Rd6Support *support)
{
    add_identity(folder, support);
    add_parameters(folder, support->snapshot);
    add_frames(folder, support);
}

static gboolean finish(Rd6Zip *zip, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = rd6_zip_finish(zip);

    return rd6_file_save(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                         error);
}

gboolean rd6_support_save(const Rd6Support *support, const char *path, GError **error)
{
    Folder top = {rd6_zip_new(), ""};

    add_axis(&top, support);
    add_journal(&top, support);
    return finish(top.zip, path, error);
}

gboolean rd6_support_save_machine(const Rd6Support *axes, guint count, const char *machine_text,
                                  const char *path, GError **error)
{
    Folder top = {rd6_zip_new(), ""};
    const Rd6Support *unknown = NULL;

    add_file(&top, "machine.rd6m", machine_text, -1);
    for (guint i = 0; i < count; i++) {
        g_autofree char *name = g_str_to_ascii(axes[i].name, "C");
        g_autofree char *prefix = g_strdup_printf(
            "%u-%s/", i + 1, g_strcanon(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "-", '_'));
        Folder own = {top.zip, prefix};

        add_axis(&own, &axes[i]);
        if (*rd6_journal_key(axes[i].snapshot).text != '\0')
            add_journal(&own, &axes[i]);
        else
            unknown = &axes[i];
    }
    /* The journal of an axis that has not answered is among those of all axes. */
    if (unknown != NULL)
        add_journal(&top, unknown);
    return finish(top.zip, path, error);
}

char *rd6_support_suggest_name(void)
{
    return rd6_time_text(g_get_real_time(), "rd6-support-%Y-%m-%d-%H%M.zip", 0);
}
