#include "gui/parameters/document.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"
#include "model/values.h"

struct _Rd6ParamDocument {
    GObject parent_instance;
    Rd6Context *context;
    Rd6ParamFile *file;
    char *text[RD6_MAX_PARAMS];
    gboolean edited;
};

static void finalize(Rd6ParamDocument *self)
{
    rd6_param_file_free(self->file);
    for (Rd6ParamId id = 0; id < RD6_MAX_PARAMS; id++)
        g_free(self->text[id]);
}

RD6_DEFINE_PAGE_MODEL(Rd6ParamDocument, rd6_param_document, NULL, NULL, finalize,
                      rd6_signal_new(class, "replaced", G_TYPE_NONE))

const Rd6ParamFile *rd6_param_document_get_file(Rd6ParamDocument *self)
{
    return self->file != NULL &&
                   self->file->values.to.model == rd6_context_get_snapshot(self->context)->model
               ? self->file
               : NULL;
}

char *rd6_param_document_get_name(Rd6ParamDocument *self)
{
    if (self->file == NULL || self->file->path == NULL)
        return g_strdup(_("New file"));
    return g_filename_display_basename(self->file->path);
}

gboolean rd6_param_document_is_edited(Rd6ParamDocument *self)
{
    return self->edited;
}

typedef struct {
    Rd6ParamDocument *document;
    Rd6ParamFile *file; /* NULL for none */
} Replacement;

static void finish_replacing(gboolean accepted, gpointer data)
{
    g_autofree Replacement *replacement = data;
    Rd6ParamDocument *self = replacement->document;
    Rd6ParamFile *file = replacement->file;

    if (!accepted) {
        rd6_param_file_free(file);
        return;
    }
    rd6_param_file_free(self->file);
    self->file = file;
    self->edited = FALSE;
    for (Rd6ParamId id = 0; id < RD6_MAX_PARAMS; id++) {
        g_clear_pointer(&self->text[id], g_free);
        if (file != NULL && rd6_params_has(file->values.keys, id))
            self->text[id] = g_strdup(rd6_params_text(&file->values.to, id).text);
    }
    g_signal_emit_by_name(self, "replaced");
    g_signal_emit_by_name(self, "changed");
}

static void replace(Rd6ParamDocument *self, Rd6ParamFile *file)
{
    g_autofree char *name = rd6_param_document_get_name(self);
    g_autofree char *body = g_strdup_printf(_("The edits to “%s” are not saved."), name);
    Replacement *replacement = g_memdup2(&(Replacement){self, file}, sizeof *replacement);

    if (self->edited)
        rd6_confirm(_("Discard the Edits?"), body, _("_Discard"), TRUE, finish_replacing,
                    replacement);
    else
        finish_replacing(TRUE, replacement);
}

void rd6_param_document_open(Rd6ParamDocument *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    Rd6ParamFile *file =
        rd6_param_file_load_unchecked(rd6_context_get_snapshot(self->context)->model, path, &error);

    rd6_param_writer_report(rd6_param_writer_get(self->context), error);
    if (file != NULL)
        replace(self, file);
}

void rd6_param_document_start_new(Rd6ParamDocument *self)
{
    replace(self, rd6_param_file_new_defaults(rd6_context_get_snapshot(self->context)->model));
}

void rd6_param_document_close(Rd6ParamDocument *self)
{
    replace(self, NULL);
}

const char *rd6_param_document_get_text(Rd6ParamDocument *self, Rd6ParamId id)
{
    return self->text[id] != NULL ? self->text[id] : "";
}

void rd6_param_document_set_text(Rd6ParamDocument *self, Rd6ParamId id, const char *text)
{
    g_autofree char *plain = g_strstrip(g_strdup(text));
    gint64 value = 0;

    if (self->file == NULL || g_str_equal(plain, rd6_param_document_get_text(self, id)))
        return;
    if (rd6_param_parse(rd6_param(self->file->values.to.model, id), plain, &value, NULL))
        rd6_change_set(&self->file->values, id, value);
    else
        self->file->values.keys &= ~RD6_PARAM_BIT(id);
    g_free(self->text[id]);
    self->text[id] = g_steal_pointer(&plain);
    self->edited = TRUE;
    g_signal_emit_by_name(self, "changed");
}

gboolean rd6_param_document_check_value(Rd6ParamDocument *self, Rd6ParamId id, GError **error)
{
    const char *text = rd6_param_document_get_text(self, id);
    Rd6Params factory = rd6_params_factory(rd6_context_get_snapshot(self->context)->model);
    gint64 value = 0;

    if (*text == '\0' || (rd6_param(factory.model, id)->flags & RD6_PARAM_IS_READ_ONLY))
        return TRUE;

    Rd6Params beside = rd6_change_merge(&self->file->values, &factory);
    return rd6_param_parse(rd6_param(beside.model, id), text, &value, error) &&
           rd6_param_check(id, value, &beside, error);
}

gboolean rd6_param_document_check(Rd6ParamDocument *self, GError **error)
{
    if (rd6_param_document_get_file(self) == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("No file is open."));
    for (Rd6ParamId id = 0; id < rd6_context_get_snapshot(self->context)->model->n_params; id++) {
        if (!rd6_param_document_check_value(self, id, NULL)) {
            return rd6_fail(
                error, RD6_ERROR_INVALID, _("Correct “%s” in the file first."),
                _(rd6_param(rd6_context_get_snapshot(self->context)->model, id)->label));
        }
    }
    return TRUE;
}

gboolean rd6_param_document_save(Rd6ParamDocument *self, const char *path, GError **error)
{
    if (!rd6_param_document_check(self, error) || !rd6_param_file_save(self->file, path, error))
        return FALSE;
    self->edited = FALSE;
    g_signal_emit_by_name(self, "changed");
    return TRUE;
}
