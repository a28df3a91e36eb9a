#include "cli/hint.h"

#include <string.h>

#define HINT_MARK ": rd6ctl "

static void add_option(GString *options, const char *name, const char *value)
{
    if (value == NULL)
        return;

    /* Double quotes work in every shell, but do not protect these characters in a Unix one. */
    g_autofree char *quoted = strpbrk(value, "\"$`!") != NULL ? g_shell_quote(value)
                              : strpbrk(value, " \t\\'&|;<>()[]{}*?#~^") != NULL
                                  ? g_strdup_printf("\"%s\"", value)
                                  : g_strdup(value);
    g_string_append_printf(options, " --%s %s", name, quoted);
}

char *cli_hint_options(const CliArguments *arguments)
{
    static const char *const names[] = {"port", "machine", "axis",      "node", "protocol", "model",
                                        "baud", "parity",  "stop-bits", "gsd",  "module"};
    GString *options = g_string_new(NULL);
    gboolean is_needed = FALSE;

    /* These commands work on several axes, so each hint names its own. */
    if (cli_command_is_in_group(arguments->command, "machine") ||
        cli_command_is_in_group(arguments->command, "recipe"))
        return g_string_free(options, FALSE);
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        add_option(options, names[i], cli_arguments_get(arguments, names[i]));
        is_needed |= i > 0 && cli_arguments_has(arguments, names[i]);
    }
    if (cli_arguments_has(arguments, "demo"))
        g_string_prepend(options, " --demo");
    return g_string_free(g_string_truncate(options, is_needed ? options->len : 0), FALSE);
}

char *cli_hint_complete(const char *text, const char *options)
{
    GString *result = g_string_new(NULL);
    const char *hint;

    while ((hint = strstr(text, HINT_MARK)) != NULL) {
        const char *end = hint + strcspn(hint, "\n");

        g_string_append(g_string_append_len(result, text, end - text), options);
        text = end;
    }
    return g_string_free(g_string_append(result, text), FALSE);
}
