#include "files/ini-edit.h"

#include "files/ini-write.h"

#include <string.h>

/* A section's heading or a key, with the comments and empty lines above it. */
typedef struct {
    char *above;
    char *text;
    char *identity;
} Line;

struct Rd6IniEditor {
    GPtrArray *sections; /* each an array of Line, with the heading first */
    GHashTable *by_identity;
    char *tail;
};

static Line *line_new(char *above, char *text, const char *name)
{
    return g_memdup2(&(Line){above, text, rd6_ini_identity(name)}, sizeof(Line));
}

static void line_free(gpointer data)
{
    Line *line = data;

    g_free(line->above);
    g_free(line->text);
    g_free(line->identity);
    g_free(line);
}

static void replace(char **text, char *with)
{
    g_free(*text);
    *text = with;
}

static GPtrArray *insert_section(Rd6IniEditor *editor, guint place, Line *heading)
{
    GPtrArray *section = g_ptr_array_new_with_free_func(line_free);

    g_ptr_array_add(section, heading);
    g_ptr_array_insert(editor->sections, (int)place, section);
    g_hash_table_insert(editor->by_identity, heading->identity, section);
    return section;
}

/* The lines from `*next` up to, but not including, line `number`. */
static char *take_lines(char **lines, guint *next, guint number)
{
    GString *text = g_string_new(NULL);

    for (; *next + 1 < number; ++*next)
        g_string_append_printf(text, "%s\n", lines[*next]);
    return g_string_free(text, FALSE);
}

static Line *take_line(char **lines, guint *next, guint number, const char *name)
{
    char *above = take_lines(lines, next, number);

    return line_new(above, g_strdup(lines[(*next)++]), name);
}

Rd6IniEditor *rd6_ini_editor_new(const char *text)
{
    Rd6IniEditor *editor = g_new(Rd6IniEditor, 1);
    g_autoptr(Rd6Ini) ini = rd6_ini_parse("", text, NULL);
    g_auto(GStrv) lines = g_strsplit_set(text, "\n", -1);
    guint count = g_strv_length(lines);
    guint next = 0;

    editor->sections = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    editor->by_identity = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < ini->count; i++) {
        const Rd6IniSection *from = &ini->sections[i];
        GPtrArray *section =
            insert_section(editor, i, take_line(lines, &next, from->line, from->name));
        for (guint k = 0; k < from->count; k++)
            g_ptr_array_add(section,
                            take_line(lines, &next, from->entries[k].line, from->entries[k].key));
    }
    editor->tail = take_lines(lines, &next, count + (count > 0 && *lines[count - 1] != '\0'));
    return editor;
}

void rd6_ini_editor_free(Rd6IniEditor *editor)
{
    g_hash_table_unref(editor->by_identity);
    g_ptr_array_unref(editor->sections);
    g_free(editor->tail);
    g_free(editor);
}

char *rd6_ini_editor_to_text(const Rd6IniEditor *editor)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < editor->sections->len; i++) {
        const GPtrArray *section = editor->sections->pdata[i];
        for (guint k = 0; k < section->len; k++) {
            const Line *line = section->pdata[k];
            g_string_append_printf(text, "%s%s\n", line->above, line->text);
        }
    }
    return g_string_free(g_string_append(text, editor->tail), FALSE);
}

static GPtrArray *find_section(Rd6IniEditor *editor, const char *name)
{
    g_autofree char *identity = rd6_ini_identity(name);

    return g_hash_table_lookup(editor->by_identity, identity);
}

/* 0 if there is none. */
static guint find_key(const GPtrArray *section, const char *key)
{
    g_autofree char *identity = rd6_ini_identity(key);

    for (guint k = 1; section != NULL && k < section->len; k++) {
        if (g_str_equal(((Line *)section->pdata[k])->identity, identity))
            return k;
    }
    return 0;
}

/* Gives comments to whatever follows line `place` of `section`. */
static void pass_on(Rd6IniEditor *editor, GPtrArray *section, guint place, const char *comments)
{
    char **below = &editor->tail;
    guint index = 0;

    if (comments[strspn(comments, " \t\n")] == '\0')
        return;
    g_ptr_array_find(editor->sections, section, &index);
    if (place + 1 < section->len)
        below = &((Line *)section->pdata[place + 1])->above;
    else if (index + 1 < editor->sections->len)
        below = &((Line *)((GPtrArray *)editor->sections->pdata[index + 1])->pdata[0])->above;
    replace(below, g_strconcat(comments, *below, NULL));
}

void rd6_ini_editor_add_section(Rd6IniEditor *editor, const char *section, const char *after)
{
    guint place = editor->sections->len;

    if (find_section(editor, section) != NULL)
        return;
    if (after != NULL && g_ptr_array_find(editor->sections, find_section(editor, after), &place))
        place++;

    gboolean is_last = place == editor->sections->len;
    char *above = g_strconcat(is_last ? editor->tail : "", place > 0 ? "\n" : "", NULL);
    if (is_last)
        *editor->tail = '\0';
    insert_section(editor, place, line_new(above, g_strdup_printf("[%s]", section), section));
}

static char *value_of(const char *line, gsize length)
{
    g_autofree char *text = g_strdup_printf("[section]\n%.*s", (int)length, line);
    g_autoptr(Rd6Ini) ini = rd6_ini_parse("", text, NULL);

    return g_strdup(ini->sections[0].entries[0].value);
}

/* With the spaces before it. It begins at the first mark that the value can do without. */
static const char *comment_of(const char *line, const char *value)
{
    for (const char *mark = strchr(line, '='); (mark = strpbrk(mark + 1, "#;")) != NULL;) {
        g_autofree char *before = value_of(line, (gsize)(mark - line));
        if (!g_str_equal(before, value))
            continue;
        while (g_ascii_isspace(mark[-1]))
            mark--;
        return mark;
    }
    return "";
}

void rd6_ini_editor_set(Rd6IniEditor *editor, const char *section, const char *key,
                        const char *value)
{
    if (value != NULL)
        rd6_ini_editor_add_section(editor, section, NULL);

    GPtrArray *lines = find_section(editor, section);
    guint place = find_key(lines, key);
    Line *line = place > 0 ? lines->pdata[place] : NULL;
    if (value == NULL) {
        if (line != NULL) {
            pass_on(editor, lines, place, line->above);
            g_ptr_array_remove_index(lines, place);
        }
        return;
    }

    g_autoptr(GString) written = g_string_new(NULL);
    rd6_ini_add_text(written, "", value);
    g_string_truncate(written, written->len - 1);
    if (line == NULL) {
        g_ptr_array_add(lines, line_new(g_strdup(""), g_strconcat(key, written->str, NULL), key));
        return;
    }

    g_autofree char *old = value_of(line->text, strlen(line->text));
    const char *comment = comment_of(line->text, old);
    const char *start = strchr(line->text, '=') + 1;
    if (!g_str_equal(old, value))
        replace(&line->text,
                g_strdup_printf("%.*s%s%s%s", (int)(start + strspn(start, " \t") - line->text),
                                line->text, written->str + 1,
                                strchr("#;", *comment) && *comment ? " " : "", comment));
}

void rd6_ini_editor_rename_key(Rd6IniEditor *editor, const char *section, const char *key,
                               const char *name)
{
    GPtrArray *lines = find_section(editor, section);
    guint place = find_key(lines, key);

    if (place == 0)
        return;

    Line *line = lines->pdata[place];
    replace(&line->text, g_strconcat(name, strchr(line->text, '='), NULL));
    replace(&line->identity, rd6_ini_identity(name));
}

void rd6_ini_editor_rename_section(Rd6IniEditor *editor, const char *section, const char *name)
{
    GPtrArray *lines = find_section(editor, section);

    if (lines == NULL)
        return;

    Line *heading = lines->pdata[0];
    g_hash_table_remove(editor->by_identity, heading->identity);
    replace(&heading->text, g_strconcat("[", name, strchr(heading->text, ']'), NULL));
    replace(&heading->identity, rd6_ini_identity(name));
    g_hash_table_replace(editor->by_identity, heading->identity, lines);
}

void rd6_ini_editor_remove_section(Rd6IniEditor *editor, const char *section)
{
    GPtrArray *lines = find_section(editor, section);

    if (lines == NULL)
        return;

    Line *heading = lines->pdata[0];
    pass_on(editor, lines, lines->len - 1, heading->above);
    g_hash_table_remove(editor->by_identity, heading->identity);
    g_ptr_array_remove(editor->sections, lines);
}
