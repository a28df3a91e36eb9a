/* A clean machine file is put together from the lines that the usual reader accepts. */
#include "machine/salvage.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini.h"
#include "model/registry.h"
#include "unit/protocols.h"

#include <string.h>

/* A value is checked against those before it, as the baud rate is against the protocol. */
static const char *const keys[] = {"port",  "protocol", "model",       "node",
                                   "baud",  "parity",   "stop-bits",   "timeout",
                                   "gsd",   "module",   "fingerprint", "travel-per-turn",
                                   "order", "format",   "name",        "backups"};
enum {
    KEY_PORT = 0,
    KEY_NODE = 3, /* up to here, a bad value cannot be replaced by its default */
    N_USEFUL_KEYS = 12,
};

typedef struct {
    char *name;
    guint number; /* of its first line */
    const char *lines[G_N_ELEMENTS(keys)];
    gboolean is_doubtful;
    gboolean may_hide_protocol, may_hide_node;
    gboolean repeats_address; /* its port or its node, as when the next heading is missing */
} Section;

/* The name in a heading, even if one of its brackets is missing; else NULL. */
static char *heading(const char *line)
{
    const char *end = line + strcspn(line, "]=#;");

    if (*line != '[' && *end != ']')
        return NULL;
    line += *line == '[';
    return g_strstrip(g_strndup(line, strcspn(line, "]")));
}

static gboolean begins_with(const char *text, const char *word)
{
    return g_ascii_strncasecmp(text, word, strlen(word)) == 0;
}

static gboolean is_recipe(const Section *section)
{
    return begins_with(section->name, "recipe") || begins_with(section->name, "taught");
}

/* Requests in the wrong protocol would disturb the line. */
static gboolean names_other_protocol(const char *line)
{
    g_auto(GStrv) words = g_strsplit_set(line, " \t=:\"'#;", -1);

    for (char **word = words; *word != NULL; word++) {
        const Rd6Protocol *protocol = rd6_protocol_by_key(*word);
        const Rd6Model *model = rd6_model_by_key(*word);

        if ((protocol != NULL && protocol->id != RD6_PROTOCOL_MODBUS) ||
            (model != NULL && rd6_model_on(model, RD6_PROTOCOL_MODBUS) == NULL))
            return TRUE;
    }
    return FALSE;
}

static void add_line(Section *section, const char *line)
{
    g_autofree char *text = g_strconcat("[s]\n", line, NULL);
    g_autoptr(Rd6Ini) ini = rd6_ini_parse("", text, NULL);

    if (ini != NULL && ini->sections[0].count == 0)
        return;
    for (gsize i = 0; ini != NULL && i < G_N_ELEMENTS(keys); i++) {
        if (rd6_ini_entry(&ini->sections[0], keys[i]) == NULL)
            continue;
        if (section->lines[i] == NULL) {
            section->lines[i] = line;
            return;
        }
        section->repeats_address |= i == KEY_PORT || i == KEY_NODE;
    }
    section->is_doubtful = TRUE;
    section->may_hide_node |= strpbrk(line, "0123456789") != NULL;
    section->may_hide_protocol |= names_other_protocol(line);
}

static void clear_section(gpointer section)
{
    g_free(((Section *)section)->name);
}

/* The first section holds the lines before any heading, and then those of [machine]. */
static GArray *split_sections(GStrv lines)
{
    GArray *sections = g_array_new(FALSE, TRUE, sizeof(Section));
    guint current = 0;

    g_array_set_clear_func(sections, clear_section);
    g_array_append_val(sections, ((Section){g_strdup("machine")}));
    for (guint i = 0; lines[i] != NULL; i++) {
        Section next = {heading(g_strstrip(lines[i])), i + 1};
        Section *section = &g_array_index(sections, Section, current);

        if (next.name == NULL) {
            if (!is_recipe(section) || begins_with(lines[i], "node") ||
                begins_with(lines[i], "port"))
                add_line(section, lines[i]);
        } else if (begins_with(next.name, "mach")) {
            clear_section(&next);
            current = 0;
        } else {
            current = sections->len;
            g_array_append_val(sections, next);
        }
    }
    return sections;
}

static gboolean parses(const char *before, const char *text, const char *after, const char *port)
{
    g_autofree char *whole = g_strconcat(before, text, after, NULL);
    g_autoptr(Rd6Machine) machine = rd6_machine_parse("", whole, port, NULL);

    return machine != NULL;
}

/* The lines of a section that can be used between `before` and `after`; NULL if its unit cannot be
 * found with them. */
static char *usable_lines(const Section *section, const char *before, const char *after)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < N_USEFUL_KEYS; i++) {
        gsize length = text->len;

        if (section->lines[i] != NULL)
            g_string_append_printf(text, "%s\n", section->lines[i]);
        if (i < KEY_NODE || parses(before, text->str, after, NULL))
            continue;
        if (i == KEY_NODE)
            return NULL;
        g_string_truncate(text, length);
    }
    return section->may_hide_protocol ? NULL : g_strdup(text->str);
}

/* With a port of its own, an axis could get the default node address, or that of another axis. */
static gboolean may_be_other_unit(const Section *section)
{
    return is_recipe(section) || (section->lines[KEY_PORT] != NULL &&
                                  (section->repeats_address ||
                                   (section->lines[KEY_NODE] == NULL && section->may_hide_node)));
}

static void add_axis(Rd6Salvage *salvage, const Section *section, const char *head, GString *text,
                     const char *port)
{
    const char *own = section->name + (begins_with(section->name, "axis") ? strlen("axis") : 0);
    g_autofree char *before = g_strconcat(head, "[axis a]\n", NULL);
    g_autofree char *lines = may_be_other_unit(section) ? NULL : usable_lines(section, before, "");
    /* Translators: stands for an axis whose name cannot be used. */
    g_autofree char *numbered = g_strdup_printf(_("(line %u)"), section->number);
    const char *names[] = {own + strspn(own, " \t_-"), numbered};

    for (gsize i = 0; lines != NULL && i < G_N_ELEMENTS(names); i++) {
        g_autofree char *more = g_strdup_printf("[axis %s]\n%s", names[i], lines);

        if (!parses(text->str, more, "", port))
            continue;
        g_string_append(text, more);
        if (section->is_doubtful)
            g_ptr_array_add(salvage->doubtful, g_strdup(names[i]));
        return;
    }
    g_ptr_array_add(salvage->doubtful,
                    g_strdup(*names[0] != '\0' ? rd6_excerpt(names[0]).text : numbered));
}

static void read_axes(Rd6Salvage *salvage, const char *path, const char *damaged, const char *port)
{
    g_auto(GStrv) lines = g_strsplit(damaged, "\n", -1);
    g_autoptr(GArray) sections = split_sections(lines);
    Section *first = &g_array_index(sections, Section, 0);

    /* An axis whose heading is missing has given its lines to the machine. */
    if (first->lines[KEY_NODE] != NULL || first->repeats_address)
        g_ptr_array_add(salvage->doubtful, g_strdup("[machine]"));
    first->lines[KEY_NODE] = NULL;

    g_autofree char *usual = usable_lines(first, "[machine]\n", "[axis a]\nnode=1\n");
    if (usual == NULL)
        return;

    g_autofree char *head = g_strconcat("[machine]\n", usual, NULL);
    g_autoptr(GString) text = g_string_new(head);
    for (guint i = 1, count = 0; i < sections->len && count <= RD6_MACHINE_MAX_AXES; i++) {
        const Section *section = &g_array_index(sections, Section, i);

        if (begins_with(section->name, "axis") || section->lines[KEY_NODE] != NULL ||
            section->lines[KEY_PORT] != NULL) {
            add_axis(salvage, section, head, text, port);
            count++;
        }
    }
    salvage->machine = rd6_machine_parse(path, text->str, port, NULL);
}

Rd6Salvage rd6_machine_salvage(const char *path, const char *port)
{
    Rd6Salvage salvage = {.doubtful = g_ptr_array_new_with_free_func(g_free)};
    g_autofree char *text = rd6_text_load(path, RD6_INI_MAX_BYTES, &salvage.mistake);

    if (text != NULL)
        salvage.machine = rd6_machine_parse(path, text, port, &salvage.mistake);
    /* Files of other kinds have sections with a node address too. */
    if (text != NULL && salvage.machine == NULL &&
        (rd6_ini_text_has_section(text, "machine") || g_str_has_suffix(path, RD6_MACHINE_ENDING)))
        read_axes(&salvage, path, text, port);
    return salvage;
}

void rd6_salvage_clear(Rd6Salvage *salvage)
{
    g_clear_pointer(&salvage->machine, rd6_machine_unref);
    g_clear_error(&salvage->mistake);
    g_clear_pointer(&salvage->doubtful, g_ptr_array_unref);
}
