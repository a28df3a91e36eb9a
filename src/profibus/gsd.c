#include "profibus/gsd.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/text.h"
#include "profibus/gsd-prm.h"

#include <string.h>

#define MAX_LISTED_MODULES 12

typedef struct {
    Rd6GsdScanner scanner;
    Rd6Gsd *gsd;
    gint64 ident, station_type;
    GHashTable *fields;      /* see rd6_gsd_read_field() */
    Rd6Bytes plain_prm;      /* the older form, which counts only without the newer */
    Rd6GsdPrm station, part; /* `part` is the open module's */
    Rd6GsdModule *module;    /* open since `module_line` */
    guint module_line;
    guint rate_set;
} Reader;

static const struct {
    const char *keyword;
    guint baud;
} rates[] = {
    {"9.6_supp", 9600},    {"19.2_supp", 19200},   {"31.25_supp", 31250},  {"45.45_supp", 45450},
    {"93.75_supp", 93750}, {"187.5_supp", 187500}, {"500_supp", 500000},   {"1.5M_supp", 1500000},
    {"3M_supp", 3000000},  {"6M_supp", 6000000},   {"12M_supp", 12000000},
};

static gboolean read_string(Rd6GsdScanner *scanner, char **text, GError **error)
{
    return rd6_gsd_scan_character(scanner, '=', error) && rd6_gsd_scan_string(scanner, text, error);
}

static gboolean fail_open_module(Reader *reader, GError **error)
{
    return rd6_file_fail(error, reader->scanner.path, reader->module_line,
                         _("This module has no EndModule. The file may be incomplete."));
}

static gboolean begin_module(Reader *reader, GError **error)
{
    Rd6GsdScanner *scanner = &reader->scanner;
    guint inputs, outputs;

    if (reader->module != NULL)
        return fail_open_module(reader, error);
    if (reader->gsd->modules->len == RD6_GSD_MAX_MODULES)
        return rd6_file_fail(error, scanner->path, scanner->line,
                             _("The file has more than the limit of %d modules."),
                             RD6_GSD_MAX_MODULES);

    Rd6GsdModule *module = reader->module = g_new0(Rd6GsdModule, 1);
    g_ptr_array_add(reader->gsd->modules, module);
    reader->module_line = scanner->line;
    reader->part = (Rd6GsdPrm){0};
    if (!read_string(scanner, &module->name, error) ||
        !rd6_gsd_scan_bytes(scanner, RD6_DP_MAX_DATA, &module->cfg, error))
        return FALSE;
    return (module->cfg.length > 0 && rd6_dp_cfg_lengths(&module->cfg, &inputs, &outputs)) ||
           rd6_gsd_scan_fail(scanner, _("The module has no valid configuration bytes."), error);
}

static gboolean end_module(Reader *reader, GError **error)
{
    if (reader->module == NULL)
        return rd6_gsd_scan_fail(&reader->scanner, _("No module has begun."), error);
    reader->module->prm = rd6_gsd_prm_finish(&reader->part);
    reader->module = NULL;
    return TRUE;
}

static gboolean read_ability(Reader *reader, GError **error)
{
    Rd6GsdScanner *scanner = &reader->scanner;
    gint64 value = 0;

    if (rd6_gsd_scan_keyword(scanner, "Set_Slave_Add_supp")) {
        gboolean read = rd6_gsd_scan_value(scanner, 1, &value, error);
        reader->gsd->can_set_address = value == 1;
        return read;
    }
    for (guint i = 0; g_ascii_isdigit(*scanner->at) && i < G_N_ELEMENTS(rates); i++) {
        if (rd6_gsd_scan_keyword(scanner, rates[i].keyword)) {
            gboolean read = rd6_gsd_scan_value(scanner, 1, &value, error);
            reader->rate_set |= (guint)(value == 1) << i;
            return read;
        }
    }
    return TRUE;
}

static gboolean read_statement(Reader *reader, GError **error)
{
    Rd6GsdScanner *scanner = &reader->scanner;
    Rd6GsdPrm *prm = reader->module != NULL ? &reader->part : &reader->station;

    if (rd6_gsd_scan_keyword(scanner, "Vendor_Name"))
        return read_string(scanner, &reader->gsd->vendor, error);
    if (rd6_gsd_scan_keyword(scanner, "Model_Name"))
        return read_string(scanner, &reader->gsd->model, error);
    if (rd6_gsd_scan_keyword(scanner, "Revision"))
        return read_string(scanner, &reader->gsd->revision, error);
    if (rd6_gsd_scan_keyword(scanner, "Ident_Number"))
        return rd6_gsd_scan_value(scanner, G_MAXUINT16, &reader->ident, error);
    if (rd6_gsd_scan_keyword(scanner, "Station_Type"))
        return rd6_gsd_scan_value(scanner, G_MAXUINT8, &reader->station_type, error);
    if (rd6_gsd_scan_keyword(scanner, "ExtUserPrmData"))
        return rd6_gsd_read_field(scanner, reader->fields, error);
    if (rd6_gsd_scan_keyword(scanner, "Ext_User_Prm_Data_Const"))
        return rd6_gsd_read_constants(scanner, prm, error);
    if (rd6_gsd_scan_keyword(scanner, "Ext_User_Prm_Data_Ref"))
        return rd6_gsd_read_reference(scanner, reader->fields, prm, error);
    if (rd6_gsd_scan_keyword(scanner, "User_Prm_Data_Len") ||
        rd6_gsd_scan_keyword(scanner, "Ext_Module_Prm_Data_Len"))
        return rd6_gsd_scan_value(scanner, RD6_DP_MAX_USER_PRM, &prm->stated_length, error);
    if (rd6_gsd_scan_keyword(scanner, "User_Prm_Data"))
        return rd6_gsd_scan_character(scanner, '=', error) &&
               rd6_gsd_scan_bytes(scanner, RD6_DP_MAX_USER_PRM, &reader->plain_prm, error);
    if (rd6_gsd_scan_keyword(scanner, "Module"))
        return begin_module(reader, error);
    if (rd6_gsd_scan_keyword(scanner, "EndModule"))
        return end_module(reader, error);
    return read_ability(reader, error);
}

static gboolean finish(Reader *reader, GError **error)
{
    const char *path = reader->scanner.path;
    Rd6Gsd *gsd = reader->gsd;

    if (reader->module != NULL)
        return fail_open_module(reader, error);
    if (reader->ident < 0)
        return rd6_file_fail(error, path, 0, _("The file has no Ident_Number."));
    if (gsd->modules->len == 0 && reader->station_type == 0)
        return rd6_file_fail(error, path, 0, _("The file has no module. It may be incomplete."));

    if (reader->station.constants.length == 0 && reader->station.mask.length == 0)
        reader->station.constants = reader->plain_prm;
    else
        reader->station.stated_length = 0;
    gsd->prm = rd6_gsd_prm_finish(&reader->station);
    gsd->ident = (guint)reader->ident;
    for (guint i = 0; i < G_N_ELEMENTS(rates); i++) {
        if (reader->rate_set >> i & 1)
            g_array_append_val(gsd->rates, rates[i].baud);
    }
    for (guint i = 0; i < gsd->modules->len; i++) {
        const Rd6GsdModule *module = gsd->modules->pdata[i];
        if (gsd->prm.length + module->prm.length > RD6_DP_MAX_USER_PRM)
            return rd6_file_fail(error, path, 0,
                                 _("The module “%s” has more parameters than a telegram holds."),
                                 rd6_excerpt(module->name).text);
    }
    return TRUE;
}

static gboolean read_all(Reader *reader, GError **error)
{
    gboolean begun = FALSE;

    while (rd6_gsd_scan_statement(&reader->scanner)) {
        if (!begun)
            begun = rd6_gsd_scan_keyword(&reader->scanner, "#Profibus_DP");
        else if (!read_statement(reader, error))
            return FALSE;
    }
    if (!begun)
        return rd6_file_fail(error, reader->scanner.path, 0,
                             _("This is not a GSD file: it has no line “#Profibus_DP”."));
    return finish(reader, error);
}

static void module_free(gpointer data)
{
    g_free(((Rd6GsdModule *)data)->name);
    g_free(data);
}

/* Old files have comments in a DOS code page, some of whose letters Windows-1252 lacks. */
static char *decode(const char *path, const char *bytes, gsize size, GError **error)
{
    g_autoptr(GString) copy = g_string_new_len(bytes, (gssize)size);

    if (strlen(copy->str) == size && !g_utf8_validate_len(bytes, size, NULL))
        g_strdelimit(copy->str, "\x81\x8D\x8F\x90\x9D", '?');
    return rd6_text_decode(path, copy->str, size, error);
}

Rd6Gsd *rd6_gsd_parse(const char *path, const char *bytes, gsize size, GError **error)
{
    g_autofree char *text = decode(path, bytes, size, error);

    if (text == NULL)
        return NULL;

    g_autoptr(GHashTable) fields = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(Rd6Gsd) gsd = g_new(Rd6Gsd, 1);
    *gsd = (Rd6Gsd){
        .vendor = g_strdup(""),
        .model = g_strdup(""),
        .revision = g_strdup(""),
        .rates = g_array_new(FALSE, FALSE, sizeof(guint)),
        .modules = g_ptr_array_new_with_free_func(module_free),
    };

    Reader reader = {{path, text}, gsd, .ident = -1, .fields = fields};
    return read_all(&reader, error) ? g_steal_pointer(&gsd) : NULL;
}

Rd6Gsd *rd6_gsd_load(const char *path, GError **error)
{
    gsize size = 0;
    g_autofree char *bytes = rd6_file_read(path, RD6_GSD_MAX_BYTES, &size, error);

    return bytes != NULL ? rd6_gsd_parse(path, bytes, size, error) : NULL;
}

void rd6_gsd_free(Rd6Gsd *gsd)
{
    g_free(gsd->vendor);
    g_free(gsd->model);
    g_free(gsd->revision);
    g_array_unref(gsd->rates);
    g_ptr_array_unref(gsd->modules);
    g_free(gsd);
}

static gboolean same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " \t");
        b += strspn(b, " \t");
        if (*a == '\0' || g_ascii_tolower(*a) != g_ascii_tolower(*b))
            return *a == *b;
    }
}

const Rd6GsdModule *rd6_gsd_find_module(const Rd6Gsd *gsd, const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < gsd->modules->len; i++) {
        const Rd6GsdModule *module = gsd->modules->pdata[i];
        if (same_name(module->name, name))
            return module;
        if (i < MAX_LISTED_MODULES)
            g_string_append_printf(names, "%s“%s”", i > 0 ? ", " : "",
                                   rd6_excerpt(module->name).text);
        else if (i == MAX_LISTED_MODULES)
            g_string_append(names, ", …");
    }
    rd6_set_error(error, RD6_ERROR_INVALID, _("The GSD file has no module “%s”. It has: %s."),
                  rd6_excerpt(name).text, names->str);
    return NULL;
}

Rd6Bytes rd6_gsd_user_prm(const Rd6Gsd *gsd, const Rd6GsdModule *module)
{
    Rd6Bytes prm = gsd->prm;

    memcpy(prm.bytes + prm.length, module->prm.bytes, module->prm.length);
    prm.length += module->prm.length;
    return prm;
}

gboolean rd6_gsd_has_rate(const Rd6Gsd *gsd, guint baud)
{
    for (guint i = 0; i < gsd->rates->len; i++) {
        if (g_array_index(gsd->rates, guint, i) == baud)
            return TRUE;
    }
    return FALSE;
}
