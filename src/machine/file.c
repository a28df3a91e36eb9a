/* Reading a machine file. */
#include "machine/machine.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini.h"
#include "model/registry.h"
#include "unit/protocols.h"

#include <string.h>

#define LINE_KEYS "port", "protocol", "model", "baud", "parity", "stop-bits", "timeout"
#define MAX_ORDER 1000000

static const char *const machine_keys[] = {"format", "name", "backups", LINE_KEYS, NULL};
static const char *const axis_keys[] = {"node", "travel-per-turn", "order",   "fingerprint",
                                        "gsd",  "module",          LINE_KEYS, NULL};

typedef struct {
    Rd6Machine *machine;
    const Rd6Ini *ini;
    const Rd6IniSection *head;
    GHashTable *axes; /* by the identity of their names, counted from 1 */
} Reader;

/* NAME in [KIND NAME], or NULL. */
static const char *name_in(const Rd6IniSection *section, const char *kind)
{
    gsize length = strlen(kind);

    if (g_ascii_strncasecmp(section->name, kind, length) != 0)
        return NULL;

    const char *rest = section->name + length;
    if (*rest != '\0' && !g_ascii_isdigit(*rest) && strchr(" \t_-", *rest) == NULL)
        return NULL;
    return rest + strspn(rest, " \t_-");
}

static gboolean blame(const Rd6IniEntry *entry, const GError *cause, GError **error)
{
    return rd6_file_fail(error, entry->path, entry->line, "%s: %s", rd6_excerpt(entry->key).text,
                         cause->message);
}

static gboolean fail_unknown(const Rd6IniEntry *entry, GError **error)
{
    return rd6_file_fail(error, entry->path, entry->line, _("%s: “%s” is not known."), entry->key,
                         rd6_excerpt(entry->value).text);
}

/* A key without a value is as good as none. */
static const Rd6IniEntry *given(const Rd6IniSection *section, const char *key)
{
    const Rd6IniEntry *entry = rd6_ini_entry(section, key);

    return entry != NULL && *entry->value != '\0' ? entry : NULL;
}

static const Rd6IniEntry *inherited(Reader *reader, const Rd6IniSection *section, const char *key)
{
    return given(section, key) != NULL ? given(section, key) : given(reader->head, key);
}

static gboolean read_setting(const Rd6IniEntry *entry, Rd6Settings *settings, guint *setting,
                             GError **error)
{
    g_autoptr(GError) cause = NULL;
    gint64 value = *setting;

    if (entry == NULL)
        return TRUE;
    if (!rd6_ini_integer(entry, 0, G_MAXINT, &value, error))
        return FALSE;
    *setting = (guint)value;
    return rd6_settings_check(settings, &cause) || blame(entry, cause, error);
}

/* A model without Modbus brings its own. An unknown model is refused later. */
static gboolean read_protocol(Reader *reader, const Rd6IniSection *section,
                              const Rd6Protocol **protocol, GError **error)
{
    const Rd6IniEntry *entry = inherited(reader, section, "protocol");
    const Rd6IniEntry *named = inherited(reader, section, "model");
    const Rd6Model *model = named != NULL ? rd6_model_by_key(named->value) : NULL;

    *protocol = rd6_protocol_for(model != NULL ? model : rd6_model_default(), NULL, NULL);
    for (Rd6ProtocolId id = 0; entry != NULL && id < RD6_N_PROTOCOLS; id++) {
        *protocol = rd6_protocol(id);
        if (g_ascii_strcasecmp(entry->value, (*protocol)->key) == 0)
            return TRUE;
    }
    return entry == NULL || fail_unknown(entry, error);
}

/* The machine's settings are for the machine's protocol. */
static gboolean read_line(Reader *reader, const Rd6IniSection *section, Rd6MachineLine *line,
                          GError **error)
{
    const Rd6Protocol *usual = NULL;
    g_autoptr(GError) cause = NULL;

    if (!read_protocol(reader, reader->head, &usual, error) ||
        !read_protocol(reader, section, &line->protocol, error))
        return FALSE;

    Rd6Settings *settings = &line->settings;
    const Rd6IniSection *sources[] = {line->protocol == usual ? reader->head : NULL, section};
    *settings = line->protocol->default_settings;
    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++) {
        const Rd6IniEntry *parity = given(sources[i], "parity");
        if (parity != NULL && !rd6_parity_by_key(parity->value, &settings->parity, &cause))
            return blame(parity, cause, error);
        if (!read_setting(given(sources[i], "baud"), settings, &settings->baud, error) ||
            !read_setting(given(sources[i], "stop-bits"), settings, &settings->stop_bits, error) ||
            !read_setting(given(sources[i], "timeout"), settings, &settings->timeout_ms, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_same_port(const char *a, const char *b)
{
    if (a != NULL && b != NULL && g_ascii_strncasecmp(a, "COM", 3) == 0)
        return g_ascii_strcasecmp(a, b) == 0;
    return g_strcmp0(a, b) == 0;
}

static gboolean is_set_alike(const Rd6MachineLine *a, const Rd6MachineLine *b)
{
    return a->protocol == b->protocol && a->settings.baud == b->settings.baud &&
           a->settings.parity == b->settings.parity &&
           a->settings.stop_bits == b->settings.stop_bits;
}

static gboolean find_line(Reader *reader, const Rd6IniSection *section, guint *index,
                          GError **error)
{
    Rd6Machine *machine = reader->machine;
    const Rd6IniEntry *entry = inherited(reader, section, "port");
    const char *port = entry != NULL ? entry->value : NULL;
    Rd6MachineLine line = {NULL};

    if (machine->port_override != NULL && given(section, "port") == NULL)
        port = machine->port_override;
    if (!read_line(reader, section, &line, error))
        return FALSE;
    for (*index = 0; *index < machine->n_lines; ++*index) {
        Rd6MachineLine *known = &machine->lines[*index];
        if (!is_same_port(known->port, port))
            continue;
        known->settings.timeout_ms = MAX(known->settings.timeout_ms, line.settings.timeout_ms);
        return is_set_alike(known, &line) ||
               rd6_file_fail(error, section->path, section->line,
                             _("An earlier axis uses the same port with another protocol or other "
                               "line settings. All axes on one port need the same settings."));
    }
    line.port = g_strdup(port);
    machine->lines[machine->n_lines++] = line;
    return TRUE;
}

static gboolean read_model(Reader *reader, const Rd6IniSection *section, Rd6MachineAxis *axis,
                           GError **error)
{
    const Rd6IniEntry *entry = inherited(reader, section, "model");
    const Rd6Protocol *protocol = reader->machine->lines[axis->line].protocol;

    axis->model = entry != NULL ? rd6_model_by_key(entry->value) : rd6_model_default();
    if (axis->model == NULL)
        return entry != NULL && fail_unknown(entry, error);
    if (rd6_model_on(axis->model, protocol->id) == NULL)
        return rd6_file_fail(error, section->path, section->line,
                             _("The %s does not have the protocol %s."), axis->model->name,
                             protocol->key);
    if (axis->model->menus != NULL)
        return rd6_file_fail(
            error, section->path, section->line,
            _("The %s cannot be part of a machine, because Stop and Emergency do not reach it."),
            axis->model->name);
    axis->model = rd6_model_on(axis->model, protocol->id);
    return TRUE;
}

/* A unit with a port of its own is usually at the factory's address. */
static gboolean read_node(Reader *reader, const Rd6IniSection *section, Rd6MachineAxis *axis,
                          GError **error)
{
    const Rd6Protocol *protocol = reader->machine->lines[axis->line].protocol;
    gint64 node = protocol->default_settings.node;

    if ((given(section, "port") == NULL && rd6_ini_require(section, "node", error) == NULL) ||
        !rd6_ini_integer(rd6_ini_entry(section, "node"), protocol->min_node, protocol->max_node,
                         &node, error))
        return FALSE;
    axis->node = (guint)node;
    return TRUE;
}

static gboolean read_fingerprint(const Rd6IniEntry *entry, Rd6Fingerprint *fingerprint,
                                 GError **error)
{
    g_autoptr(GError) cause = NULL;

    return entry == NULL || rd6_fingerprint_parse(entry->value, fingerprint, &cause) ||
           blame(entry, cause, error);
}

static char *beside_file(const Rd6Machine *machine, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(machine->path);

    return g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(folder, path, NULL);
}

static gboolean read_gsd(Reader *reader, const Rd6IniSection *section, Rd6MachineAxis *axis,
                         GError **error)
{
    const Rd6IniEntry *gsd = given(section, "gsd"), *module = given(section, "module");

    axis->gsd = gsd != NULL ? beside_file(reader->machine, gsd->value) : NULL;
    axis->module = module != NULL ? g_strdup(module->value) : NULL;
    return (gsd == NULL && module == NULL) || axis->model->profibus != NULL ||
           rd6_file_fail(error, section->path, section->line,
                         _("Only an axis on Profibus can have a GSD file or a module."));
}

static gboolean read_axis(Reader *reader, const Rd6IniSection *section, const char *name,
                          GError **error)
{
    Rd6Machine *machine = reader->machine;
    const Rd6IniEntry *travel = given(section, "travel-per-turn");
    g_autoptr(GError) cause = NULL;
    gint64 order = 0;

    if (machine->n_axes == RD6_MACHINE_MAX_AXES)
        return rd6_file_fail(error, section->path, section->line,
                             _("A machine can have at most %u axes."), RD6_MACHINE_MAX_AXES);
    if (!rd6_machine_check_axis_name(name, &cause))
        return rd6_file_fail(error, section->path, section->line, "%s", cause->message);

    Rd6MachineAxis *axis = &machine->axes[machine->n_axes++];
    axis->name = g_strdup(name);
    g_hash_table_insert(reader->axes, rd6_ini_identity(name), GUINT_TO_POINTER(machine->n_axes));
    if (g_hash_table_size(reader->axes) != machine->n_axes)
        return rd6_file_fail(error, section->path, section->line,
                             _("The name “%s” is already in use."), name);
    if (!rd6_ini_check_keys(section, axis_keys, error) ||
        !find_line(reader, section, &axis->line, error) ||
        !read_model(reader, section, axis, error) || !read_node(reader, section, axis, error) ||
        !read_gsd(reader, section, axis, error) ||
        !rd6_ini_integer(given(section, "order"), 0, MAX_ORDER, &order, error) ||
        !read_fingerprint(given(section, "fingerprint"), &axis->fingerprint, error))
        return FALSE;
    axis->has_order = given(section, "order") != NULL;
    axis->order = (guint)order;
    axis->has_fingerprint = given(section, "fingerprint") != NULL;
    for (guint i = 0; i + 1 < machine->n_axes; i++) {
        if (rd6_machine_share_cable(machine, i, machine->n_axes - 1))
            machine->axes[i].is_visited = axis->is_visited = TRUE;
    }
    return travel == NULL || rd6_travel_parse(travel->value, &axis->travel_per_turn, &cause) ||
           blame(travel, cause, error);
}

static guint axis_of(Reader *reader, const Rd6IniEntry *entry)
{
    g_autofree char *identity = rd6_ini_identity(entry->key);

    return GPOINTER_TO_UINT(g_hash_table_lookup(reader->axes, identity)) - 1;
}

static gboolean read_target(Reader *reader, Rd6Recipe *recipe, const Rd6IniEntry *entry,
                            GError **error)
{
    guint axis = axis_of(reader, entry);
    g_autoptr(GError) cause = NULL;

    if (axis == RD6_NO_AXIS) {
        rd6_machine_find_axis(reader->machine, entry->key, &cause);
        return rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
    }
    if (rd6_recipe_target(recipe, axis) != NULL)
        return rd6_file_fail(error, entry->path, entry->line, _("The axis %s is given twice."),
                             reader->machine->axes[axis].name);
    if (*entry->value == '\0')
        return TRUE;

    Rd6RecipeTarget *target = &recipe->targets[recipe->n_targets++];
    *target = (Rd6RecipeTarget){axis, g_strdup(entry->value),
                                .has_fingerprint = reader->machine->axes[axis].has_fingerprint,
                                .fingerprint = reader->machine->axes[axis].fingerprint};
    return rd6_length_parse(entry->value, &target->length, &cause) || blame(entry, cause, error);
}

/* What no longer belongs to a target is left from editing by hand, and does no harm. */
static gboolean read_taught(Reader *reader, Rd6Recipe *recipe, GError **error)
{
    g_autofree char *name = g_strconcat("taught ", recipe->name, NULL);
    const Rd6IniSection *section = rd6_ini_section(reader->ini, name);

    for (guint i = 0; section != NULL && i < section->count; i++) {
        const Rd6RecipeTarget *found =
            rd6_recipe_target(recipe, axis_of(reader, &section->entries[i]));
        if (found == NULL)
            continue;

        Rd6RecipeTarget *target = &recipe->targets[found - recipe->targets];
        target->has_fingerprint = target->is_taught = TRUE;
        if (!read_fingerprint(&section->entries[i], &target->fingerprint, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_recipe(Reader *reader, const Rd6IniSection *section, const char *name,
                            GError **error)
{
    Rd6Machine *machine = reader->machine;
    g_autoptr(GError) cause = NULL;

    if (machine->n_recipes == RD6_MACHINE_MAX_RECIPES)
        return rd6_file_fail(error, section->path, section->line,
                             _("A machine can have at most %u recipes."), RD6_MACHINE_MAX_RECIPES);
    if (!rd6_machine_check_recipe_name(name, &cause))
        return rd6_file_fail(error, section->path, section->line, "%s", cause->message);

    Rd6Recipe *recipe = &machine->recipes[machine->n_recipes++];
    recipe->name = g_strdup(name);
    recipe->targets = g_new(Rd6RecipeTarget, MIN(section->count, machine->n_axes));
    for (guint i = 0; i < section->count; i++) {
        if (!read_target(reader, recipe, &section->entries[i], error))
            return FALSE;
    }
    return read_taught(reader, recipe, error);
}

static gboolean read_sections(Reader *reader, GError **error)
{
    const Rd6Ini *ini = reader->ini;

    for (guint i = 0; i < ini->count; i++) {
        const Rd6IniSection *section = &ini->sections[i];
        const char *axis = name_in(section, "axis");
        if (axis != NULL && !read_axis(reader, section, axis, error))
            return FALSE;
        if (axis == NULL && section != reader->head && name_in(section, "recipe") == NULL &&
            name_in(section, "taught") == NULL)
            return rd6_file_fail(error, ini->path, section->line,
                                 _("[%s] is not a section of a machine file. Use [machine], "
                                   "[axis NAME] or [recipe NAME]."),
                                 rd6_excerpt(section->name).text);
    }
    if (reader->machine->n_axes == 0)
        return rd6_file_fail(error, ini->path, 0,
                             _("A machine needs at least one [axis NAME] section."));
    for (guint i = 0; i < ini->count; i++) {
        const char *recipe = name_in(&ini->sections[i], "recipe");
        if (recipe != NULL && !read_recipe(reader, &ini->sections[i], recipe, error))
            return FALSE;
    }
    return TRUE;
}

static void read_names(Rd6Machine *machine, const Rd6IniSection *head)
{
    g_autofree char *stem = g_path_get_basename(machine->path);
    const Rd6IniEntry *name = given(head, "name");
    const Rd6IniEntry *backups = given(head, "backups");

    if (strrchr(stem, '.') != NULL && *stem != '.')
        *strrchr(stem, '.') = '\0';

    g_autofree char *usual = g_strconcat(stem, "-backups", NULL);
    const char *wanted = backups != NULL ? backups->value : usual;
    machine->name = name != NULL ? g_strdup(name->value) : g_filename_display_name(stem);
    machine->backup_folder = beside_file(machine, wanted);
}

Rd6Machine *rd6_machine_parse(const char *path, const char *text, const char *port, GError **error)
{
    if (!rd6_ini_text_has_section(text, "machine"))
        return rd6_file_fail_null(error, path, 0,
                                  _("This is not a machine file. It has no [machine] section."));

    g_autoptr(Rd6Ini) ini = rd6_ini_parse(path, text, error);
    if (ini == NULL)
        return NULL;

    g_autoptr(Rd6Machine) machine = g_atomic_rc_box_new0(Rd6Machine);
    g_autoptr(GHashTable) axes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {machine, ini, rd6_ini_section(ini, "machine"), axes};
    machine->path = g_strdup(path);
    machine->text = g_strdup(text);
    machine->port_override = g_strdup(port);
    machine->lines = g_new0(Rd6MachineLine, MIN(ini->count, RD6_MACHINE_MAX_AXES));
    machine->axes = g_new0(Rd6MachineAxis, MIN(ini->count, RD6_MACHINE_MAX_AXES));
    machine->recipes = g_new0(Rd6Recipe, MIN(ini->count, RD6_MACHINE_MAX_RECIPES));
    read_names(machine, reader.head);
    if (!rd6_ini_check_format(reader.head, RD6_MACHINE_FORMAT, NULL, error) ||
        !rd6_ini_check_keys(reader.head, machine_keys, error) || !read_sections(&reader, error))
        return NULL;
    return g_steal_pointer(&machine);
}

Rd6Machine *rd6_machine_load(const char *path, const char *port, GError **error)
{
    g_autofree char *text = rd6_text_load(path, RD6_INI_MAX_BYTES, error);

    return text != NULL ? rd6_machine_parse(path, text, port, error) : NULL;
}
