/* The syntax of INI text: lines into sections and entries. */
#include "files/ini.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"

#include <string.h>

#define BLANKS " \t"
#define WORD_BREAKS " \t_-"

typedef struct {
    Rd6Ini public;
    GStringChunk *strings;
    GArray *sections, *entries;
    GHashTable *section_places; /* by identity, counted from 1 */
    GHashTable *key_lines;      /* of the section being read */
} Ini;

static char *normal_name(const char *name)
{
    char *normal = g_ascii_strdown(name + strspn(name, BLANKS), -1);
    char *out = g_strchomp(normal);

    for (const char *in = normal; *in != '\0';) {
        gsize gap = strspn(in, WORD_BREAKS);
        *out++ = gap > 0 ? '-' : *in;
        in += MAX(gap, 1);
    }
    *out = '\0';
    return normal;
}

char *rd6_ini_identity(const char *name)
{
    g_autofree char *normal = normal_name(name);
    const char *end = normal + strlen(normal);
    const char *digits = end;

    while (digits > normal && g_ascii_isdigit(digits[-1]))
        digits--;
    /* The zeros of a fraction count. */
    if (digits == end || (digits > normal && strchr(".,", digits[-1]) != NULL))
        return g_steal_pointer(&normal);

    int stem = (int)(digits - normal) - (digits > normal && digits[-1] == '-');
    while (digits[0] == '0' && digits[1] != '\0')
        digits++;
    return g_strdup_printf("%.*s=%s", stem, normal, digits);
}

static gboolean is_blank_or_comment(const char *text)
{
    text += strspn(text, BLANKS);
    return *text == '\0' || *text == '#' || *text == ';';
}

/* The name in a line "[name]", or NULL. */
static char *section_name(const char *line)
{
    const char *end = strchr(line, ']');

    if (*line != '[' || end == NULL || !is_blank_or_comment(end + 1))
        return NULL;
    return g_strstrip(g_strndup(line + 1, (gsize)(end - line - 1)));
}

/* Cuts the next line off `*rest`, which becomes NULL after the last. */
static char *next_line(char **rest)
{
    char *line = *rest;

    *rest = strchr(line, '\n');
    if (*rest != NULL)
        *(*rest)++ = '\0';
    return g_strchomp(line + strspn(line, BLANKS));
}

/* Appends the meaning of the escape at `text`, and returns its length. A backslash that begins
 * none is itself, as in "C:\data". */
static gsize unescape(const char *text, GString *value)
{
    static const char letters[] = "\\\"nt";
    static const char meanings[] = "\\\"\n\t";
    const char *letter = text[1] != '\0' ? strchr(letters, text[1]) : NULL;
    gunichar code = 0;
    gsize length = 2;

    if (letter != NULL) {
        g_string_append_c(value, meanings[letter - letters]);
        return length;
    }
    for (; text[1] == 'u' && length < 6 && g_ascii_isxdigit(text[length]); length++)
        code = code << 4 | g_ascii_xdigit_value(text[length]);
    if (length == 6 && code != 0 && g_unichar_validate(code)) {
        g_string_append_unichar(value, code);
        return length;
    }
    g_string_append_c(value, '\\');
    return 1;
}

/* NULL unless the whole of `text` is in quotes. Word processors curl them. */
static char *quoted_value(const char *text)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        const char *closing = pairs[i][1];
        gsize length = strlen(closing);
        if (strncmp(text, pairs[i][0], length) != 0)
            continue;

        g_autoptr(GString) value = g_string_new(NULL);
        const char *in = text + length;
        while (*in != '\0' && strncmp(in, closing, length) != 0) {
            if (*in == '\\' && *text == '"')
                in += unescape(in, value);
            else
                g_string_append_c(value, *in++);
        }
        if (*in != '\0' && is_blank_or_comment(in + length))
            return g_strdup(value->str);
    }
    return NULL;
}

static char *plain_value(const char *text)
{
    const char *end = text;

    for (; *end != '\0'; end++) {
        gboolean opens_comment = *end == ';' || (*end == '#' && !g_ascii_isdigit(end[1]));
        if (opens_comment && (end == text || g_ascii_isspace(end[-1])))
            break;
    }
    return g_strchomp(g_strndup(text, (gsize)(end - text)));
}

static gboolean add_section(Ini *ini, const char *name, guint line, GError **error)
{
    g_autofree char *identity = rd6_ini_identity(name);
    guint place = GPOINTER_TO_UINT(g_hash_table_lookup(ini->section_places, identity));

    if (place > 0) {
        return rd6_file_fail(error, ini->public.path, line,
                             _("[%s] is given twice, first on line %u."), rd6_excerpt(name).text,
                             g_array_index(ini->sections, Rd6IniSection, place - 1).line);
    }

    Rd6IniSection section = {ini->public.path, line, g_string_chunk_insert(ini->strings, name)};
    g_array_append_val(ini->sections, section);
    g_hash_table_insert(ini->section_places, g_string_chunk_insert(ini->strings, identity),
                        GUINT_TO_POINTER(ini->sections->len));
    g_hash_table_remove_all(ini->key_lines);
    return TRUE;
}

static gboolean add_entry(Ini *ini, const char *name, const char *text, guint line, GError **error)
{
    const char *path = ini->public.path;
    g_autofree char *key = normal_name(name);
    guint first_line = GPOINTER_TO_UINT(g_hash_table_lookup(ini->key_lines, key));

    if (ini->sections->len == 0 || first_line > 0) {
        Rd6Excerpt shown = rd6_excerpt(key);
        if (first_line == 0)
            return rd6_file_fail(error, path, line,
                                 _("The key %s must come after a [section] line."), shown.text);
        return rd6_file_fail(error, path, line, _("%s is given twice, first on line %u."),
                             shown.text, first_line);
    }

    g_autofree char *value = quoted_value(text);
    if (value == NULL)
        value = plain_value(text);

    char *kept_key = g_string_chunk_insert(ini->strings, key);
    Rd6IniEntry entry = {path, line, kept_key, g_string_chunk_insert(ini->strings, value)};
    g_array_append_val(ini->entries, entry);
    g_array_index(ini->sections, Rd6IniSection, ini->sections->len - 1).count++;
    g_hash_table_insert(ini->key_lines, kept_key, GUINT_TO_POINTER(line));
    return TRUE;
}

static gboolean add_line(Ini *ini, char *text, guint line, GError **error)
{
    if (is_blank_or_comment(text))
        return TRUE;

    g_autofree char *name = section_name(text);
    if (name != NULL)
        return add_section(ini, name, line, error);

    char *equals = strchr(text, '=');
    if (equals == NULL || equals == text || *text == '[') {
        return rd6_file_fail(
            error, ini->public.path, line,
            _("“%s” is neither key=value nor a [section]. Put # before a comment."),
            rd6_excerpt(text).text);
    }
    *equals++ = '\0';
    return add_entry(ini, text, equals + strspn(equals, BLANKS), line, error);
}

/* Only now, when the arrays have stopped moving. */
static void publish(Ini *ini)
{
    guint first = 0;

    for (guint i = 0; i < ini->sections->len; i++) {
        Rd6IniSection *section = &g_array_index(ini->sections, Rd6IniSection, i);
        if (section->count > 0)
            section->entries = &g_array_index(ini->entries, Rd6IniEntry, first);
        first += section->count;
    }
    ini->public.sections = (void *)ini->sections->data;
    ini->public.count = ini->sections->len;
}

Rd6Ini *rd6_ini_parse(const char *path, const char *text, GError **error)
{
    g_autofree char *copy = g_strdup(text);
    Ini *ini = g_new0(Ini, 1);
    guint line = 0;

    ini->strings = g_string_chunk_new(4096);
    ini->sections = g_array_new(FALSE, FALSE, sizeof(Rd6IniSection));
    ini->entries = g_array_new(FALSE, FALSE, sizeof(Rd6IniEntry));
    ini->section_places = g_hash_table_new(g_str_hash, g_str_equal);
    ini->key_lines = g_hash_table_new(g_str_hash, g_str_equal);
    ini->public.path = g_string_chunk_insert(ini->strings, path);
    for (char *rest = copy; rest != NULL;) {
        if (!add_line(ini, next_line(&rest), ++line, error)) {
            rd6_ini_free(&ini->public);
            return NULL;
        }
    }
    publish(ini);
    return &ini->public;
}

Rd6Ini *rd6_ini_load(const char *path, GError **error)
{
    g_autofree char *text = rd6_text_load(path, RD6_INI_MAX_BYTES, error);

    return text != NULL ? rd6_ini_parse(path, text, error) : NULL;
}

void rd6_ini_free(Rd6Ini *ini)
{
    Ini *self = (Ini *)ini;

    g_hash_table_unref(self->key_lines);
    g_hash_table_unref(self->section_places);
    g_array_unref(self->entries);
    g_array_unref(self->sections);
    g_string_chunk_free(self->strings);
    g_free(self);
}

gboolean rd6_ini_text_has_section(const char *text, const char *name)
{
    g_autofree char *copy = g_strdup(text);
    g_autofree char *wanted = rd6_ini_identity(name);

    for (char *rest = copy; rest != NULL;) {
        g_autofree char *found = section_name(next_line(&rest));
        g_autofree char *identity = found != NULL ? rd6_ini_identity(found) : NULL;
        if (g_strcmp0(identity, wanted) == 0)
            return TRUE;
    }
    return FALSE;
}

const Rd6IniSection *rd6_ini_section(const Rd6Ini *ini, const char *name)
{
    g_autofree char *identity = rd6_ini_identity(name);
    guint place = GPOINTER_TO_UINT(g_hash_table_lookup(((Ini *)ini)->section_places, identity));

    return place > 0 ? &ini->sections[place - 1] : NULL;
}

const Rd6IniEntry *rd6_ini_entry(const Rd6IniSection *section, const char *key)
{
    for (guint i = 0; section != NULL && i < section->count; i++) {
        if (strcmp(section->entries[i].key, key) == 0)
            return &section->entries[i];
    }
    return NULL;
}

gboolean rd6_ini_section_number(const Rd6IniSection *section, const char *stem, gint64 *number)
{
    g_autofree char *identity = rd6_ini_identity(section->name);
    gsize length = strlen(stem);

    return strncmp(identity, stem, length) == 0 && identity[length] == '=' &&
           rd6_parse_integer(identity + length + 1, number, NULL);
}
