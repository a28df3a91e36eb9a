#include "journal/reader.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/text.h"
#include "record/history.h"
#include "record/trace-file.h"

#include <string.h>

/* Room for a part that an editor has saved as UTF-16. */
#define MAX_FILE_BYTES (4 * RD6_JOURNAL_PART_BYTES)

typedef struct {
    Rd6JournalView *view;
    gint64 since_us;
    const char *key, *axis_folder;
} Reader;

static void take_problem(Rd6JournalView *view, GError **error)
{
    g_ptr_array_add(view->problems, g_strdup((*error)->message));
    g_clear_error(error);
}

/* Damage may leave any bytes in a file, and the lines around them are still good. */
static char *load_text(const char *path, GError **error)
{
    gsize size;
    g_autofree char *bytes = rd6_file_read(path, MAX_FILE_BYTES, &size, error);

    if (bytes == NULL)
        return NULL;

    char *text = rd6_text_decode(path, bytes, size, NULL);
    if (text != NULL && strstr(text, "rd6-journal") != NULL)
        return text;
    g_free(text);
    for (gsize i = 0; i < size; i++) {
        if (bytes[i] == '\0')
            bytes[i] = '?';
    }
    return g_steal_pointer(&bytes);
}

/* Readings are removed sooner than their events. */
static void add_entry(const Reader *reader, Rd6JournalEntry *entry)
{
    g_autofree char *name = g_steal_pointer(&entry->readings);

    if (name != NULL && rd6_journal_kind_of(name) == RD6_JOURNAL_READINGS) {
        entry->readings = g_build_filename(reader->axis_folder, name, NULL);
        if (!g_file_test(entry->readings, G_FILE_TEST_IS_REGULAR))
            g_clear_pointer(&entry->readings, g_free);
    }
    entry->key = g_strdup(reader->key);
    g_ptr_array_add(reader->view->entries, entry);
}

static void read_part(const Reader *reader, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = load_text(path, &error);
    guint number = 0, skipped[2] = {0}, first[2] = {0}; /* damaged, and newer */

    for (char *line = text, *end; line != NULL; line = end) {
        gboolean is_newer = FALSE;

        if ((end = strchr(line, '\n')) != NULL)
            *end++ = '\0';
        number++;
        if (*g_strstrip(line) == '\0')
            continue;

        Rd6JournalEntry *entry = rd6_journal_entry_parse(line, &is_newer);
        if (entry == NULL && skipped[is_newer]++ == 0)
            first[is_newer] = number;
        else if (entry != NULL && entry->event.time_us >= reader->since_us)
            add_entry(reader, entry);
        else if (entry != NULL)
            rd6_journal_entry_free(entry);
    }
    if (skipped[FALSE] > 0)
        rd6_file_set_error(
            &error, path, first[FALSE],
            rd6_ngettext("%u line is damaged or is not a journal record. It is left out.",
                         "%u lines are damaged or are not journal records. They are "
                         "left out.",
                         skipped[FALSE]),
            skipped[FALSE]);
    if (error != NULL)
        take_problem(reader->view, &error);
    if (skipped[TRUE] > 0) {
        rd6_file_set_error(&error, path, first[TRUE], "%s",
                           _("Records from a newer version of RD6 Setup are left out."));
        take_problem(reader->view, &error);
    }
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Sorted, which keeps the order of events that have the same time. */
static GPtrArray *list_folder(Rd6JournalView *view, const char *folder)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    const char *name;

    if (listing == NULL && error->code != G_FILE_ERROR_NOENT && error->code != G_FILE_ERROR_NOTDIR)
        take_problem(view, &error);
    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    return names;
}

static void read_axis(const Reader *reader)
{
    g_autoptr(GPtrArray) names = list_folder(reader->view, reader->axis_folder);

    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(reader->axis_folder, names->pdata[i], NULL);
        if (rd6_journal_kind_of(names->pdata[i]) < RD6_JOURNAL_READINGS)
            read_part(reader, path);
    }
}

static int compare_times(gconstpointer first, gconstpointer second)
{
    gint64 a = (*(Rd6JournalEntry *const *)first)->event.time_us;
    gint64 b = (*(Rd6JournalEntry *const *)second)->event.time_us;

    return (a > b) - (a < b);
}

Rd6JournalView *rd6_journal_read(const char *folder, const Rd6JournalKey *key, gint64 since_us)
{
    Rd6JournalView *view = g_atomic_rc_box_new0(Rd6JournalView);

    view->entries = g_ptr_array_new_with_free_func(rd6_journal_entry_free);
    view->problems = g_ptr_array_new_with_free_func(g_free);
    if (folder == NULL)
        return view;

    g_autoptr(GPtrArray) names = list_folder(view, folder);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *axis_folder = g_build_filename(folder, names->pdata[i], NULL);
        if (rd6_journal_key_covers(key, names->pdata[i]))
            read_axis(&(Reader){view, since_us, names->pdata[i], axis_folder});
    }
    g_ptr_array_sort(view->entries, compare_times);
    view->is_shared = key->is_shared && view->entries->len > 0;
    return view;
}

void rd6_journal_view_trim(Rd6JournalView *view, guint count)
{
    guint left[2] = {0}; /* others, faults */
    gsize total = 0;
    g_autofree gpointer *entries = g_ptr_array_steal(view->entries, &total);

    for (gsize i = 0; i < total; i++)
        left[rd6_event_is_fault(&((Rd6JournalEntry *)entries[i])->event)]++;
    for (gsize i = 0; i < total; i++) {
        if (left[rd6_event_is_fault(&((Rd6JournalEntry *)entries[i])->event)]-- > count)
            rd6_journal_entry_free(entries[i]);
        else
            g_ptr_array_add(view->entries, entries[i]);
    }
    view->left_out += (guint)total - view->entries->len;
}

const char *rd6_journal_view_explain_sharing(const Rd6JournalView *view)
{
    return view->is_shared
               ? _("All new units look the same, so these events may include those of other units "
                   "on this port. The axis gets its own journal when you set its zero.")
               : NULL;
}

Rd6JournalView *rd6_journal_view_ref(Rd6JournalView *view)
{
    return g_atomic_rc_box_acquire(view);
}

static void view_clear(gpointer data)
{
    Rd6JournalView *view = data;

    g_ptr_array_unref(view->entries);
    g_ptr_array_unref(view->problems);
}

void rd6_journal_view_unref(Rd6JournalView *view)
{
    g_atomic_rc_box_release_full(view, view_clear);
}

Rd6Capture *rd6_journal_recall(const Rd6JournalEntry *entry, GError **error)
{
    Rd6Trace *trace = rd6_trace_file_load(entry->readings, NULL, error);

    return trace != NULL ? rd6_capture_new(RD6_CAPTURE_EVENT, trace, entry->event.time_us, NULL)
                         : NULL;
}

static GDateTime *parse_day_word(const char *text)
{
    gboolean is_yesterday = g_ascii_strcasecmp(text, "yesterday") == 0;

    if (!is_yesterday && g_ascii_strcasecmp(text, "today") != 0)
        return NULL;

    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) day = g_date_time_add_days(now, -is_yesterday);
    return g_date_time_new_local(g_date_time_get_year(day), g_date_time_get_month(day),
                                 g_date_time_get_day_of_month(day), 0, 0, 0);
}

gboolean rd6_parse_date(const char *text, gint64 *time_us, GError **error)
{
    /* GLib wants the time of day, with its seconds. */
    static const char *const completions[] = {"", ":00", "T00:00:00"};
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    g_autoptr(GDateTime) time = parse_day_word(trimmed);

    for (gsize i = 0; time == NULL && i < G_N_ELEMENTS(completions); i++) {
        g_autofree char *whole = g_strconcat(trimmed, completions[i], NULL);
        time = g_date_time_new_from_iso8601(whole, zone);
    }
    if (time == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” is not a date. Write the year first, as in 2026-03-02 or "
                          "\"2026-03-02 22:30\", or use the word today or yesterday."),
                        rd6_excerpt(text).text);
    *time_us = g_date_time_to_unix(time) * G_USEC_PER_SEC + g_date_time_get_microsecond(time);
    return TRUE;
}
