#include "cli/help.h"

#include "base/i18n.h"
#include "cli/output.h"
#include "cli/registry.h"

#define LINE_WIDTH 80
#define TEXT_COLUMN 26

/* Prints `start`, then `text` wrapped so that each of its lines begins at `column`. */
static void print_wrapped(const char *start, glong column, const char *text)
{
    g_autoptr(GString) out = g_string_new(start);
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    glong at = g_utf8_strlen(start, -1);

    for (char **word = words; *word != NULL; word++) {
        glong width = g_utf8_strlen(*word, -1);
        gboolean is_first = word == words;
        if (is_first ? at > 0 && at + 2 > column : at + 1 + width > LINE_WIDTH) {
            g_string_append_c(out, '\n');
            at = 0;
        }
        int gap = at <= column && (is_first || at == 0) ? (int)(column - at) : 1;
        g_string_append_printf(out, "%*s%s", gap, "", *word);
        at += gap + width;
    }
    cli_print("%s", out->str);
}

static void print_paragraph(const char *text)
{
    cli_print("%s", "");
    print_wrapped("", 0, text);
}

static void print_entry(const char *indent, const char *name, const char *value, const char *text)
{
    g_autofree char *start = g_strconcat(indent, name, value != NULL ? " " : NULL, value, NULL);

    print_wrapped(start, TEXT_COLUMN, _(text));
}

static void print_options(const char *heading, const CliOption *table)
{
    cli_print("\n%s", heading);
    for (const CliOption *option = table; option->name != NULL; option++) {
        g_autofree char *values = option->list_values != NULL ? option->list_values() : NULL;
        print_entry("  --", option->name, values != NULL ? values : option->value, option->help);
    }
}

static void print_common_options(void)
{
    print_options(_("Options for every command, before or after it:"), cli_common_options);
}

static void print_program_help(void)
{
    const CliCommand *command;

    cli_print(_("Usage: %s"), "rd6ctl [--port PATH | --demo] [OPTION...] COMMAND");
    print_paragraph(_("Watch, move and set up a Lika RD6 rotary actuator over its serial line."));
    cli_print("\n%s", _("Commands:"));
    for (guint i = 0; (command = cli_command_at(i)) != NULL; i++)
        print_entry("  ", command->name, command->arguments, command->summary);
    print_common_options();

    cli_print("\n%s", _("Exit status:"));
    print_wrapped("  0", 5, _("Done"));
    print_wrapped("  1", 5,
                  _("The command was refused, an alarm was raised, or differences were found"));
    print_wrapped("  2", 5, _("An argument or a file is not valid"));
    print_wrapped("  3", 5, _("The port cannot be used, or the unit does not answer"));
    print_paragraph(_("Ctrl+C stops the axis and returns control to the PLC. For help with one "
                      "command, run “rd6ctl COMMAND --help”."));
}

static void print_command_help(const CliCommand *command)
{
    g_autofree char *usage = cli_command_usage(command);

    cli_print(_("Usage: %s"), usage);
    print_paragraph(_(command->summary));
    if (command->details != NULL)
        print_paragraph(_(command->details));
    if (command->options != NULL)
        print_options(_("Options:"), command->options);
    print_common_options();
    if (command->example != NULL)
        cli_print("\n%s\n  %s", _("Example:"), command->example);
}

void cli_print_help(const CliCommand *command)
{
    if (command == NULL)
        print_program_help();
    else
        print_command_help(command);
}
