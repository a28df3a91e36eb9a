#include "gui/widgets/dialogs.h"

#include "base/i18n.h"
#include "gui/preferences.h"

typedef struct {
    Rd6AnswerFunc answer_func;
    Rd6ConfirmFunc confirm_func;
    gpointer data;
} Question;

typedef struct {
    Rd6FileFunc func;
    void (*method)(gpointer data, const char *path); /* in its place */
    gpointer data;
    char *ending; /* NULL when opening */
    char *path;
} FileChoice;

static GtkWindow *find_dialog_over(GtkWindow *parent)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (GList *item = windows; item != NULL; item = item->next) {
        if (gtk_window_get_transient_for(item->data) == parent &&
            gtk_widget_get_visible(item->data))
            return item->data;
    }
    return NULL;
}

GtkWindow *rd6_dialogs_get_main(void)
{
    GtkApplication *application = GTK_APPLICATION(g_application_get_default());

    return application != NULL ? gtk_application_get_active_window(application) : NULL;
}

GtkWindow *rd6_dialogs_get_top(void)
{
    GtkWindow *top = rd6_dialogs_get_main();

    while (top != NULL && find_dialog_over(top) != NULL)
        top = find_dialog_over(top);
    return top;
}

void rd6_dialogs_dismiss(void)
{
    while (rd6_dialogs_get_top() != rd6_dialogs_get_main()) {
        g_autoptr(GtkWindow) dialog = g_object_ref(rd6_dialogs_get_top());
        gtk_window_close(dialog);
        if (gtk_widget_get_visible(GTK_WIDGET(dialog)))
            gtk_window_destroy(dialog);
    }
}

static void on_response(AdwMessageDialog *dialog, const char *response, Question *question)
{
    /* Out of the way first, so that a dialog which follows does not take it for its parent. */
    g_signal_handlers_disconnect_by_data(dialog, question);
    gtk_widget_set_visible(GTK_WIDGET(dialog), FALSE);
    if (question->confirm_func != NULL)
        question->confirm_func(g_str_equal(response, "accept"), question->data);
    else if (question->answer_func != NULL)
        question->answer_func(response, question->data);
    g_free(question);
}

static AdwMessageDialog *new_question(const char *heading, const char *body, Question question)
{
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(rd6_dialogs_get_top(), heading, body));

    adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect(dialog, "response", G_CALLBACK(on_response),
                     g_memdup2(&question, sizeof question));
    return dialog;
}

AdwMessageDialog *rd6_confirm(const char *heading, const char *body, const char *accept_label,
                              gboolean destructive, Rd6ConfirmFunc func, gpointer data)
{
    AdwMessageDialog *dialog = new_question(heading, body, (Question){NULL, func, data});

    adw_message_dialog_add_response(dialog, "accept", accept_label);
    adw_message_dialog_set_response_appearance(
        dialog, "accept", destructive ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

AdwMessageDialog *rd6_dialog_name_axis(AdwMessageDialog *dialog, Rd6Context *context)
{
    const char *name = rd6_context_get_axis_name(context);

    if (name != NULL) {
        g_autofree char *heading =
            g_strdup_printf("%s\n%s", name, adw_message_dialog_get_heading(dialog));
        adw_message_dialog_set_heading(dialog, heading);
    }
    return dialog;
}

AdwMessageDialog *rd6_confirm_on_axis(Rd6Context *context, const char *heading, const char *body,
                                      const char *accept_label, gboolean destructive,
                                      Rd6ConfirmFunc func, gpointer data)
{
    return rd6_dialog_name_axis(rd6_confirm(heading, body, accept_label, destructive, func, data),
                                context);
}

AdwMessageDialog *rd6_ask(const char *heading, const char *body, Rd6AnswerFunc func, gpointer data)
{
    AdwMessageDialog *dialog = new_question(heading, body, (Question){func, NULL, data});

    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

void rd6_alert(const char *heading, const char *body, Rd6AnswerFunc func, gpointer data)
{
    adw_message_dialog_set_response_label(rd6_ask(heading, body, func, data), "cancel",
                                          _("_Close"));
}

static void end_choice(gboolean accepted, gpointer data)
{
    FileChoice *choice = data;

    if (accepted) {
        g_autoptr(GSettings) preferences = rd6_preferences_open(APP_ID, NULL);
        g_autofree char *folder = g_path_get_dirname(choice->path);
        if (g_utf8_validate(folder, -1, NULL))
            g_settings_set_string(preferences, "last-folder", folder);
    }
    if (choice->func != NULL)
        choice->func(accepted ? choice->path : NULL, choice->data);
    else if (accepted)
        choice->method(choice->data, choice->path);
    g_free(choice->ending);
    g_free(choice->path);
    g_free(choice);
}

/* The chooser has asked about the name as typed, but not about the name with its ending. */
static void end_with_ending(FileChoice *choice)
{
    g_autofree char *typed = choice->path;

    choice->path = g_strconcat(typed, choice->ending, NULL);
    if (!g_file_test(choice->path, G_FILE_TEST_EXISTS)) {
        end_choice(TRUE, choice);
        return;
    }
    g_autofree char *name = g_filename_display_basename(choice->path);
    g_autofree char *body = g_strdup_printf(_("A file named “%s” already exists."), name);
    rd6_confirm(_("Replace the File?"), body, _("_Replace"), TRUE, end_choice, choice);
}

static void on_file_response(GtkFileChooser *chooser, int response, FileChoice *choice)
{
    if (response == GTK_RESPONSE_ACCEPT) {
        g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
        choice->path = file != NULL ? g_file_get_path(file) : NULL;
    }
    g_signal_handlers_disconnect_by_data(chooser, choice);
    gtk_window_destroy(GTK_WINDOW(chooser));

    g_autofree char *name = choice->path != NULL ? g_path_get_basename(choice->path) : NULL;
    if (name != NULL && choice->ending != NULL && strchr(name, '.') == NULL)
        end_with_ending(choice);
    else
        end_choice(name != NULL, choice);
}

static void add_filters(GtkFileChooser *chooser, const Rd6FileRequest *request)
{
    g_autoptr(GtkFileFilter) own = gtk_file_filter_new();
    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();

    gtk_file_filter_set_name(own, request->filter_name);
    gtk_file_filter_add_suffix(own, request->ending + 1);
    gtk_file_chooser_add_filter(chooser, own);
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, all);
}

static void set_start(GtkFileChooser *chooser, const char *suggested)
{
    g_autoptr(GSettings) preferences = rd6_preferences_open(APP_ID, NULL);
    g_autofree char *folder = suggested != NULL && g_path_is_absolute(suggested)
                                  ? g_path_get_dirname(suggested)
                                  : g_settings_get_string(preferences, "last-folder");
    g_autoptr(GFile) start =
        g_file_new_for_path(g_file_test(folder, G_FILE_TEST_IS_DIR) ? folder : g_get_home_dir());

    gtk_file_chooser_set_current_folder(chooser, start, NULL);
    if (suggested != NULL) {
        g_autofree char *name = g_filename_display_basename(suggested);
        gtk_file_chooser_set_current_name(chooser, name);
    }
}

static void choose_file(const Rd6FileRequest *request, gboolean save, FileChoice choice)
{
    GtkWidget *dialog = gtk_file_chooser_dialog_new(
        request->title, rd6_dialogs_get_top(),
        save ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, _("_Cancel"),
        GTK_RESPONSE_CANCEL, save ? _("_Save") : _("_Open"), GTK_RESPONSE_ACCEPT, NULL);

    choice.ending = save ? g_strdup(request->ending) : NULL;
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    gtk_window_set_modal(GTK_WINDOW(dialog), TRUE);
    add_filters(GTK_FILE_CHOOSER(dialog), request);
    set_start(GTK_FILE_CHOOSER(dialog), save ? request->suggested_name : NULL);
    g_signal_connect(dialog, "response", G_CALLBACK(on_file_response),
                     g_memdup2(&choice, sizeof choice));
    gtk_window_present(GTK_WINDOW(dialog));
}

void rd6_choose_file_to_open(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data)
{
    choose_file(request, FALSE, (FileChoice){func, .data = data});
}

void rd6_choose_file_to_save(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data)
{
    choose_file(request, TRUE, (FileChoice){func, .data = data});
}

void rd6_choose_file_for(const Rd6FileRequest *request, GCallback method, gpointer object)
{
    choose_file(request, request->suggested_name != NULL,
                (FileChoice){NULL, (void (*)(gpointer, const char *))method, object});
}
