#include "gui/monitor/saving-bar.h"

#include "base/i18n.h"
#include "gui/monitor/frame-saver.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"

struct _Rd6SavingBar {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6FrameSaver *saver;
    GtkWidget *choose_log;
    GtkLabel *log_path;
    GtkLabel *log_state;
    GtkCheckButton *with_past;
    GtkButton *saving;
    Rd6Notice *log_notice;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6SavingBar, rd6_saving_bar, GTK_TYPE_BOX)

static char *describe(const Rd6SavingState *state)
{
    Rd6Number written = rd6_integer_text((gint64)state->written);

    if (state->closing)
        return g_strdup(_("Waiting for the disk…"));
    if (state->saving && !state->opened)
        return g_strdup(_("Opening the file…"));
    if (state->saving)
        return g_strdup_printf(_("Saving. Messages so far: %s"), written.text);
    if (state->opened)
        return g_strdup_printf(_("Stopped. Messages saved: %s"), written.text);
    return g_strdup(_("Not saving"));
}

void rd6_saving_bar_update(Rd6SavingBar *self)
{
    const Rd6SavingState *state = rd6_frame_saver_get_state(self->saver);
    g_autofree char *path = state->path != NULL ? g_filename_display_name(state->path) : NULL;
    g_autofree char *progress = describe(state);
    const char *busy = state->saving ? _("Stop saving first.") : NULL;

    rd6_label_set(self->log_path, path != NULL ? path : _("No file chosen"));
    rd6_label_set(self->log_state, progress);
    rd6_widget_set_class(self->log_state, "success", state->saving && state->opened);
    rd6_button_set_label(self->saving, state->saving ? _("Stop _Saving") : _("Start _Saving"));
    rd6_control_set_reason(self->saving, state->closing ? progress : NULL);
    rd6_control_set_reason(self->choose_log, busy);
    rd6_control_set_reason(self->with_past, busy);
    rd6_notice_show_error(self->log_notice, state->error);
}

static void start_in(Rd6FrameSaver *saver, const char *path)
{
    rd6_frame_saver_set_path(saver, path);
    rd6_frame_saver_start(saver);
}

static void choose(Rd6SavingBar *self, GCallback method)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *name = g_date_time_format(now, "rd6-messages-%Y-%m-%d-%H%M.txt");

    rd6_choose_file_for(&(Rd6FileRequest){_("Save Messages"), _("Text files"), ".txt", name},
                        method, self->saver);
}

static void on_choose(Rd6SavingBar *self)
{
    choose(self, G_CALLBACK(rd6_frame_saver_set_path));
}

static void on_saving(Rd6SavingBar *self)
{
    const Rd6SavingState *state = rd6_frame_saver_get_state(self->saver);

    if (state->saving || state->closing)
        rd6_frame_saver_stop(self->saver);
    else if (state->path != NULL)
        rd6_frame_saver_start(self->saver);
    else
        choose(self, G_CALLBACK(start_in));
    rd6_saving_bar_update(self);
}

static void on_with_past(Rd6SavingBar *self)
{
    rd6_frame_saver_set_with_past(self->saver, gtk_check_button_get_active(self->with_past));
}

static void rd6_saving_bar_class_init(Rd6SavingBarClass *class)
{
    RD6_SET_TEMPLATE(class, "saving-bar");
    RD6_BIND_CHILDREN(class, Rd6SavingBar, choose_log, log_path, log_state, with_past, saving,
                      log_notice);
    RD6_BIND_CALLBACKS(class, on_choose, on_saving, on_with_past);
}

static void setup(Rd6SavingBar *self)
{
    self->saver = rd6_frame_saver_get(self->context);
    gtk_check_button_set_active(self->with_past, rd6_frame_saver_get_state(self->saver)->with_past);
}
