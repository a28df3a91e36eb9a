#include "cli/confirm.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/console.h"
#include "cli/output.h"

#include <unistd.h>

#define IDLE_WAIT_MS 50

/* A read cannot be cancelled everywhere, so it has a thread that Ctrl+C can leave behind. */
static gpointer read_answer(gpointer data)
{
    g_autoptr(GAsyncQueue) answers = data;
    GString *line = g_string_new(NULL);
    char byte;

    while (read(CLI_STDIN, &byte, 1) == 1 && byte != '\n')
        g_string_append_c(line, byte);
    g_async_queue_push(answers, g_strstrip(g_string_free(line, FALSE)));
    return NULL;
}

static char *await_answer(Cli *cli, GError **error)
{
    g_autoptr(GAsyncQueue) answers = g_async_queue_new_full(g_free);
    char *answer = NULL;

    g_thread_unref(g_thread_new("answer", read_answer, g_async_queue_ref(answers)));
    while (answer == NULL && cli_check_interrupt(cli, error)) {
        gboolean connected = cli_get_snapshot(cli)->link != RD6_LINK_CLOSED;
        if (connected)
            rd6_unit_poll(cli_get_unit(cli), NULL);
        answer = g_async_queue_timeout_pop(answers, connected ? 0 : RD6_MS(IDLE_WAIT_MS));
    }
    return answer;
}

static gboolean means_yes(const char *answer)
{
    /* Translators: the answers that mean yes, in lower case, with commas and no spaces. */
    g_autofree char *all = g_strconcat("y,yes,", _("y,yes"), NULL);
    g_auto(GStrv) accepted = g_strsplit(all, ",", -1);
    g_autofree char *lower = g_ascii_strdown(answer, -1);

    return g_strv_contains((const char *const *)accepted, lower);
}

gboolean cli_confirm(Cli *cli, const char *question, GError **error)
{
    const char *name = cli_get_snapshot(cli)->axis.label.name;
    g_autofree char *named = g_strconcat(name, *name != '\0' ? ": " : "", question, NULL);

    if (cli_flag(cli, "yes"))
        return TRUE;
    if (!cli_console_is_terminal(CLI_STDIN))
        return rd6_fail(error, RD6_ERROR_INVALID, "%s\n%s", named,
                        _("This question needs a terminal. To answer yes without one, add --yes."));

    /* Translators: follows a question; the capital marks the default. */
    g_autofree char *prompt = g_strdup_printf(_("%s [y/N] "), named);
    cli_prompt(prompt);

    g_autofree char *answer = await_answer(cli, error);
    if (answer == NULL) {
        cli_prompt("\n");
        return FALSE;
    }
    return means_yes(answer) || rd6_fail(error, RD6_ERROR_STOPPED, _("Not confirmed."));
}
