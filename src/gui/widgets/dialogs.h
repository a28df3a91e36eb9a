/* Questions and file choosers. They run in this process, so Esc and F12 work in them. Each calls
 * its function exactly once, also when it is cancelled, and before any page is destroyed. All texts
 * are plain text. A dialog of a page's own is any modal window over the main one. */
#pragma once

#include "gui/context.h"

#include <adwaita.h>

typedef void (*Rd6ConfirmFunc)(gboolean accepted, gpointer data);

/* Cancel, which is the default, and `accept_label`. The dialog is returned already presented, for
 * adw_message_dialog_set_extra_child(); its responses are "cancel" and "accept". `func` may be
 * NULL. */
AdwMessageDialog *rd6_confirm(const char *heading, const char *body, const char *accept_label,
                              gboolean destructive, Rd6ConfirmFunc func, gpointer data);

/* For a question that writes to a unit or moves it: the axis's name is above the heading. */
AdwMessageDialog *rd6_confirm_on_axis(Rd6Context *context, const char *heading, const char *body,
                                      const char *accept_label, gboolean destructive,
                                      Rd6ConfirmFunc func, gpointer data);
/* Adds that name to any other question. Returns `dialog`. */
AdwMessageDialog *rd6_dialog_name_axis(AdwMessageDialog *dialog, Rd6Context *context);

typedef void (*Rd6AnswerFunc)(const char *response, gpointer data);

/* The same with only "cancel", for adw_message_dialog_add_response() to add to. */
AdwMessageDialog *rd6_ask(const char *heading, const char *body, Rd6AnswerFunc func, gpointer data);

/* Only tells, with a Close button. `func` may be NULL. */
void rd6_alert(const char *heading, const char *body, Rd6AnswerFunc func, gpointer data);

typedef struct {
    const char *title;
    const char *filter_name;    /* such as "Step programs" */
    const char *ending;         /* ".prg"; matched in any letter case */
    const char *suggested_name; /* for saving: a name, or a whole path; may be NULL */
} Rd6FileRequest;

/* `path` is NULL if the user cancelled. */
typedef void (*Rd6FileFunc)(const char *path, gpointer data);

/* They start in the folder last used. Saving adds the ending to a name that has none, and asks
 * before a file is replaced. */
void rd6_choose_file_to_open(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data);
void rd6_choose_file_to_save(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data);
/* To save if a name is suggested, else to open. A cancel does not call `method(object, path)`. */
void rd6_choose_file_for(const Rd6FileRequest *request, GCallback method, gpointer object);

/* NULL before it is made and after it is destroyed. */
GtkWindow *rd6_dialogs_get_main(void);
/* The dialog on top, or else the main window. */
GtkWindow *rd6_dialogs_get_top(void);

/* Closes every window but the main one, as if the user had cancelled. */
void rd6_dialogs_dismiss(void);
