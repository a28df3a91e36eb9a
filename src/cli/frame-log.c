#include "cli/frame-log.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/output.h"
#include "files/file.h"
#include "monitor/log.h"

/* Long enough for a disk to spin up. */
#define PATIENCE_MS 10000

struct CliFrameLog {
    Rd6FrameLog *file;
    gboolean warned;
};

/* The same for every name of one file, whether it exists yet or not. */
static char *identity_of(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInfo) info =
        g_file_query_info(file, G_FILE_ATTRIBUTE_ID_FILE, G_FILE_QUERY_INFO_NONE, NULL, NULL);
    char *id =
        info != NULL ? g_file_info_get_attribute_as_string(info, G_FILE_ATTRIBUTE_ID_FILE) : NULL;

    return id != NULL ? id : g_canonicalize_filename(path, NULL);
}

static gboolean is_same_file(const char *identity, const char *other)
{
    g_autofree char *other_identity = other != NULL ? identity_of(other) : NULL;

    return g_strcmp0(identity, other_identity) == 0;
}

/* A slip of the hand must neither empty the program that is to run nor send text to the unit. */
static gboolean check_is_free(const CliArguments *arguments, const char *path, GError **error)
{
    g_autofree char *identity = identity_of(path);
    const char *const options[] = {"port", "csv", "backup", "machine"};
    gboolean taken = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(options); i++)
        taken |= is_same_file(identity, cli_arguments_get(arguments, options[i]));
    for (guint i = 0; i < arguments->words->len; i++)
        taken |= is_same_file(identity, arguments->words->pdata[i]);
    return !taken ||
           rd6_file_fail(error, path, 0,
                         _("The command itself uses this file. Choose another file for --log."));
}

gboolean cli_frame_log_open(const CliArguments *arguments, CliFrameLog **log, GError **error)
{
    const char *path = cli_arguments_get(arguments, "log");

    if (path == NULL)
        return TRUE;
    /* For --csv it means standard output, which here holds the command's results. */
    if (g_str_equal(path, "-"))
        return rd6_fail(error, RD6_ERROR_INVALID, _("--log needs the name of a file."));
    if (!check_is_free(arguments, path, error))
        return FALSE;

    g_autoptr(Rd6FrameLog) file = rd6_frame_log_new(path, rd6_clock_real(), RD6_FRAME_LOG_QUEUE);
    if (!rd6_frame_log_wait_opened(file, PATIENCE_MS, error))
        return FALSE;
    *log = g_new0(CliFrameLog, 1);
    (*log)->file = g_steal_pointer(&file);
    return TRUE;
}

void cli_frame_log_add(CliFrameLog *log, const Rd6Frame *frame)
{
    g_autoptr(GError) error = NULL;

    rd6_frame_log_add(log->file, frame);
    if (!log->warned && !rd6_frame_log_check(log->file, &error)) {
        log->warned = TRUE;
        cli_message(_("Warning: %s The command continues."), error->message);
    }
}

gboolean cli_frame_log_close(CliFrameLog *log, GError **error)
{
    g_autoptr(Rd6FrameLog) file = log->file;
    g_autoptr(GError) cause = NULL;

    g_free(log);
    return rd6_frame_log_wait_ended(file, PATIENCE_MS, &cause) ||
           rd6_fail(error, RD6_ERROR_FILE, _("%s The log is incomplete."), cause->message);
}
