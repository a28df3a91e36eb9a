#include "gui/firmware/file-card.h"

#include "base/i18n.h"
#include "base/number.h"
#include "gui/firmware/model.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

struct _Rd6FirmwareFileCard {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6FirmwareModel *model;
    GtkWidget *select_file, *use_sample;
    GtkWidget *no_file, *file_facts;
    GtkLabel *file_path, *file_size, *file_sha256;
    GtkGrid *file_fit;
    Rd6Notice *file_notice;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6FirmwareFileCard, rd6_firmware_file_card, GTK_TYPE_BOX)

enum {
    ROW_HEAD,
    ROW_MODEL,
    ROW_INTERFACE,
    ROW_HARDWARE,
    ROW_FIRMWARE,
    N_ROWS,
};

enum {
    COLUMN_TITLE,
    COLUMN_FILE,
    COLUMN_UNIT,
    N_COLUMNS,
};

static void set_cell(Rd6FirmwareFileCard *self, int column, int row, const char *text)
{
    rd6_label_set(GTK_LABEL(gtk_grid_get_child_at(self->file_fit, column, row)),
                  text != NULL ? text : "–");
}

static void show_image(Rd6FirmwareFileCard *self, const Rd6Image *image)
{
    g_autofree char *path = g_filename_display_name(image->path);
    g_autofree char *size =
        g_format_size_full(g_bytes_get_size(image->bytes), G_FORMAT_SIZE_LONG_FORMAT);

    rd6_label_set(self->file_path, path);
    rd6_label_set(self->file_size, size);
    rd6_label_set(self->file_sha256, image->sha256);
}

static void show_name(Rd6FirmwareFileCard *self, const Rd6Image *image)
{
    gboolean named = image != NULL && image->is_named;
    g_autofree char *model = named ? rd6_image_model(image) : NULL;
    g_autofree char *version = named ? rd6_image_version(image) : NULL;
    Rd6Number hardware = rd6_integer_text(named ? image->name.hardware : 0);

    set_cell(self, COLUMN_FILE, ROW_MODEL, model);
    set_cell(self, COLUMN_FILE, ROW_INTERFACE, named ? image->name.variant->name : NULL);
    set_cell(self, COLUMN_FILE, ROW_HARDWARE, named ? hardware.text : NULL);
    set_cell(self, COLUMN_FILE, ROW_FIRMWARE, version);
}

static void show_unit(Rd6FirmwareFileCard *self, const Rd6Snapshot *snapshot)
{
    const Rd6Identity *unit = &snapshot->identity;
    gboolean known = snapshot->link == RD6_LINK_ONLINE && snapshot->has_params;
    g_autofree char *version = known ? rd6_identity_firmware(unit) : NULL;
    Rd6Number hardware = rd6_integer_text(unit->hardware);

    set_cell(self, COLUMN_UNIT, ROW_MODEL, known ? snapshot->model->name : NULL);
    set_cell(self, COLUMN_UNIT, ROW_INTERFACE,
             known ? rd6_interface_by_code(unit->interface_code)->name : NULL);
    set_cell(self, COLUMN_UNIT, ROW_HARDWARE, known ? hardware.text : NULL);
    set_cell(self, COLUMN_UNIT, ROW_FIRMWARE, version);
}

static const char *warning_about(const Rd6Image *image)
{
    if (image != NULL && image->is_sample)
        return _("This is the sample image. A real unit cannot run it.");
    if (image != NULL && !image->is_named)
        return _("The name is not like RD6_157_MB_H1S1.0.BIN.");
    return NULL;
}

void rd6_firmware_file_card_update(Rd6FirmwareFileCard *self)
{
    const Rd6FirmwareState *state = rd6_firmware_model_get_state(self->model);
    const char *lock =
        rd6_firmware_model_is_busy(self->model) ? _("A firmware upgrade is in progress.") : NULL;

    rd6_control_set_reason(self->select_file, lock);
    rd6_control_set_reason(self->use_sample, lock);
    gtk_widget_set_visible(self->use_sample,
                           rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL);
    gtk_widget_set_visible(self->no_file, state->image == NULL);
    gtk_widget_set_visible(self->file_facts, state->image != NULL);
    if (state->image != NULL)
        show_image(self, state->image);
    show_name(self, state->image);
    show_unit(self, rd6_context_get_snapshot(self->context));
    if (state->image_error != NULL)
        rd6_notice_show_error(self->file_notice, state->image_error);
    else
        rd6_notice_show(self->file_notice, RD6_NOTICE_WARNING, warning_about(state->image));
}

static void on_select_file(Rd6FirmwareFileCard *self)
{
    rd6_choose_file_for(&(Rd6FileRequest){_("Select the Firmware File"), _("Firmware"), ".bin"},
                        G_CALLBACK(rd6_firmware_model_open), self->model);
}

static void rd6_firmware_file_card_class_init(Rd6FirmwareFileCardClass *class)
{
    RD6_SET_TEMPLATE(class, "firmware-file-card");
    RD6_BIND_CHILDREN(class, Rd6FirmwareFileCard, select_file, use_sample, no_file, file_facts,
                      file_path, file_size, file_sha256, file_fit, file_notice);
    RD6_BIND_CALLBACKS(class, on_select_file);
}

static void setup(Rd6FirmwareFileCard *self)
{
    self->model = rd6_firmware_model_get(self->context);
    for (int cell = 0; cell < N_ROWS * N_COLUMNS; cell++) {
        int column = cell % N_COLUMNS;
        int row = cell / N_COLUMNS;
        GtkWidget *label =
            g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE, NULL);
        rd6_widget_set_class(label, "dim-label", column == COLUMN_TITLE || row == ROW_HEAD);
        gtk_grid_attach(self->file_fit, label, column, row, 1, 1);
    }
    set_cell(self, COLUMN_FILE, ROW_HEAD, _("File name"));
    set_cell(self, COLUMN_UNIT, ROW_HEAD, _("Unit"));
    set_cell(self, COLUMN_TITLE, ROW_MODEL, _("Model"));
    set_cell(self, COLUMN_TITLE, ROW_INTERFACE, _("Interface"));
    set_cell(self, COLUMN_TITLE, ROW_HARDWARE, _("Hardware"));
    set_cell(self, COLUMN_TITLE, ROW_FIRMWARE, _("Firmware"));
    rd6_signal_connect(self->use_sample, "clicked", rd6_firmware_model_use_sample, self->model);
}
