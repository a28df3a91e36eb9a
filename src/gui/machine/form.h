/* A question with a few text fields, which cannot be accepted while something is wrong in it. */
#pragma once

#include <gtk/gtk.h>

#define RD6_FORM_MAX_FIELDS 5

typedef struct {
    const char *id; /* the widget's name; NULL ends the list */
    const char *label;
    const char *text, *hint; /* may be NULL */
} Rd6FormField;

typedef struct {
    const char *heading, *body, *accept_label;
    Rd6FormField fields[RD6_FORM_MAX_FIELDS + 1];
    /* `values` are the trimmed texts. Called after each change; may be NULL. */
    gboolean (*check)(char **values, gpointer data, GError **error);
    /* Called once; with NULL if the user cancelled. */
    void (*answer)(char **values, gpointer data);
} Rd6Form;

void rd6_form_ask(const Rd6Form *form, gpointer data);

/* Lets a long list in a question scroll, so that the question fits a small screen. */
GtkWidget *rd6_dialog_list_new(GtkWidget *content);
