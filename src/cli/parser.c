#include "cli/parser.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "cli/registry.h"

#include <string.h>

#define MAX_LENGTH 32

/* The word that a mistyped one was meant to be. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while no candidate is close enough */
    gsize distance;
} Suggestion;

/* Edits from `a` to `b`. Two swapped neighbours count as one, and letter case as none. */
static gsize edit_distance(const char *a, gsize a_length, const char *b, gsize b_length)
{
    gsize edits[MAX_LENGTH + 1][MAX_LENGTH + 1] = {0};

    for (gsize i = 0; i <= a_length; i++) {
        for (gsize j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            gsize best = edits[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != b[j - 1]);
            best = MIN(best, MIN(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

/* Start with (Suggestion){typed}, and offer each candidate. */
static void offer(Suggestion *suggestion, const char *candidate)
{
    gsize typed_length = strlen(suggestion->typed);
    gsize length = strlen(candidate);

    if (typed_length > MAX_LENGTH || length > MAX_LENGTH)
        return;

    gsize allowed = MAX(length / 3, 1);
    gsize distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    if (typed_length >= 3 && g_str_has_prefix(candidate, suggestion->typed))
        distance = MIN(distance, allowed);
    if (distance <= allowed && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

static gboolean is_option(const char *word)
{
    /* The rest are a direction and negative numbers. */
    return word[0] == '-' && word[1] != '\0' && strchr("0123456789.,", word[1]) == NULL;
}

/* The command may not be known yet, so this looks through all of them. */
static const CliOption *find_any_option(const char *name)
{
    const CliOption *option = cli_find_option(cli_common_options, name);

    for (guint i = 0; option == NULL && cli_command_at(i) != NULL; i++)
        option = cli_find_option(cli_command_at(i)->options, name);
    return option;
}

static gboolean fail_unknown_option(const char *word, const char *name, GError **error)
{
    Suggestion suggestion = {name};

    for (const CliOption *common = cli_common_options; common->name != NULL; common++)
        offer(&suggestion, common->name);
    for (guint i = 0; cli_command_at(i) != NULL; i++) {
        for (const CliOption *own = cli_command_at(i)->options; own && own->name; own++)
            offer(&suggestion, own->name);
    }
    if (suggestion.best != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not an option. Did you mean --%s?"),
                        rd6_excerpt(word).text, suggestion.best);
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("“%s” is not an option. “rd6ctl --help” lists the options."),
                    rd6_excerpt(word).text);
}

static gboolean names_a_file(const CliOption *option)
{
    return g_strcmp0(option->value, "FILE") == 0 || g_strcmp0(option->value, "PATH") == 0;
}

/* Takes the option at `*cursor`, and leaves that on the last word used. */
static gboolean take_option(CliArguments *arguments, char ***cursor, GError **error)
{
    const char *word = g_str_equal(**cursor, "-h") ? "--help" : **cursor;
    gboolean is_long = g_str_has_prefix(word, "--");
    const char *start = word + (is_long ? 2 : 1);
    const char *equals = strchr(start, '=');
    g_autofree char *name = g_strndup(start, strcspn(start, "="));
    const CliOption *option = is_long ? find_any_option(name) : NULL;
    const char *value = equals != NULL ? equals + 1 : "";

    if (option == NULL)
        return fail_unknown_option(word, name, error);
    if (option->value == NULL && equals != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("--%s takes no value."), name);
    if (option->value != NULL && equals == NULL) {
        const char *next = (*cursor)[1];
        if (next == NULL || g_str_has_prefix(next, "--"))
            return rd6_fail(error, RD6_ERROR_INVALID, _("A value is missing: --%s %s"), name,
                            option->value);
        value = *++*cursor;
    }
    /* Typically a variable that a script did not set. */
    if (*value == '\0' && names_a_file(option))
        return rd6_fail(error, RD6_ERROR_INVALID, _("The name after --%s is empty."), name);
    g_hash_table_insert(arguments->options, (gpointer)option->name, (gpointer)value);
    return TRUE;
}

/* "program check, program run"; empty if `word` begins no command of two words. */
static char *list_group(const char *word)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; cli_command_at(i) != NULL; i++) {
        if (cli_command_is_in_group(cli_command_at(i), word))
            g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "",
                                   cli_command_at(i)->name);
    }
    return g_string_free(names, FALSE);
}

static gboolean fail_unknown_command(const char *word, const char *two_words, GError **error)
{
    Suggestion one = {word};
    Suggestion two = {two_words};

    for (guint i = 0; cli_command_at(i) != NULL; i++) {
        const char *name = cli_command_at(i)->name;
        offer(strchr(name, ' ') != NULL ? &two : &one, name);
    }
    if (one.best != NULL || two.best != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a command. Did you mean “%s”?"),
                        rd6_excerpt(word).text, two.best != NULL ? two.best : one.best);
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("“%s” is not a command. “rd6ctl --help” lists the commands."),
                    rd6_excerpt(word).text);
}

static gboolean take_command(CliArguments *arguments, GError **error)
{
    GPtrArray *words = arguments->words;

    if (words->len > 0 && g_str_equal(words->pdata[0], "help")) {
        g_hash_table_insert(arguments->options, (gpointer) "help", (gpointer) "");
        g_ptr_array_remove_index(words, 0);
    }
    gboolean wants_help = cli_arguments_has(arguments, "help");
    if (words->len == 0)
        return wants_help ||
               rd6_fail(error, RD6_ERROR_INVALID,
                        _("A command is missing. “rd6ctl --help” lists the commands. To try one on "
                          "a simulated unit, run “rd6ctl --demo status”."));

    const char *word = words->pdata[0];
    g_autofree char *two_words =
        g_strjoin(" ", word, words->len > 1 ? words->pdata[1] : NULL, NULL);
    g_autofree char *group = list_group(word);
    gboolean is_group = *group != '\0';

    arguments->command = cli_command_by_name(is_group ? two_words : word);
    if (arguments->command != NULL) {
        g_ptr_array_remove_range(words, 0, is_group ? 2 : 1);
        return TRUE;
    }
    if (!is_group)
        return fail_unknown_command(word, two_words, error);
    return wants_help ||
           rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a command. Use one of these: %s."),
                    rd6_excerpt(two_words).text, group);
}

/* In a usage line, the arguments end where the options or an alternative begin. */
static void count_arguments(const char *usage, guint *min, guint *max)
{
    g_auto(GStrv) words = g_strsplit(usage != NULL ? usage : "", " ", -1);

    for (GStrv word = words; *word != NULL && **word != '|' && !strstr(*word, "--"); word++) {
        *min += **word != '[';
        *max = strstr(*word, "...") || strstr(*word, "…") ? G_MAXUINT : *max + 1;
    }
}

static gboolean check_fit(const CliArguments *arguments, GError **error)
{
    const CliCommand *command = arguments->command;
    g_autofree char *usage = cli_command_usage(command);
    GHashTableIter options;
    gpointer name;
    guint min = 0, max = 0;

    g_hash_table_iter_init(&options, arguments->options);
    while (g_hash_table_iter_next(&options, &name, NULL)) {
        if (cli_find_option(cli_common_options, name) == NULL &&
            cli_find_option(command->options, name) == NULL)
            return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” has no option --%s."), command->name,
                            (const char *)name);
    }
    count_arguments(command->arguments, &min, &max);
    if (arguments->words->len < min && !command->may_omit_arguments)
        return rd6_fail(error, RD6_ERROR_INVALID, _("An argument is missing. Usage: %s"), usage);
    if (arguments->words->len > max)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is one argument too many. Usage: %s"),
                        rd6_excerpt(arguments->words->pdata[max]).text, usage);
    return TRUE;
}

CliArguments *cli_parse(char **argv, GError **error)
{
    g_autoptr(CliArguments) arguments = cli_arguments_new();
    gboolean options_ended = FALSE;

    for (char **cursor = argv; *cursor != NULL; cursor++) {
        if (options_ended || !is_option(*cursor))
            g_ptr_array_add(arguments->words, *cursor);
        else if (g_str_equal(*cursor, "--"))
            options_ended = TRUE;
        else if (!take_option(arguments, &cursor, error))
            return NULL;
    }
    if (cli_arguments_has(arguments, "version"))
        return g_steal_pointer(&arguments);
    if (!take_command(arguments, error))
        return NULL;
    gboolean will_run = arguments->command != NULL && !cli_arguments_has(arguments, "help");
    if (will_run && !check_fit(arguments, error))
        return NULL;
    return g_steal_pointer(&arguments);
}
