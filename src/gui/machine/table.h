/* A list whose rows line up in columns under a heading, with a line of detail below each row. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_TABLE (rd6_table_get_type())
G_DECLARE_FINAL_TYPE(Rd6Table, rd6_table, RD6, TABLE, GtkBox)

typedef struct {
    const char *heading; /* untranslated; "" for none, and NULL ends the list */
    int width;           /* in pixels; 0 takes what is left */
    float xalign;
    /* Makes the cell for a row; NULL gives a label. */
    GtkWidget *(*make)(guint row, gpointer data);
} Rd6Column;

/* `columns` is static. The rows are named "ID_1", "ID_2" and so on. */
void rd6_table_set_columns(Rd6Table *self, const Rd6Column *columns, const char *id, gpointer data);
GtkListBox *rd6_table_get_list(Rd6Table *self);
/* It starts scrolled to `*place`, and keeps that up to date for the table that replaces it. */
void rd6_table_keep_scrolled(Rd6Table *self, double *place);

/* Rows are only added or removed at the end, so none is replaced under a click. */
void rd6_table_set_length(Rd6Table *self, guint length);
/* Marks one row; none if there is no such row. */
void rd6_table_set_subject(Rd6Table *self, guint subject);
gpointer rd6_table_get_cell(Rd6Table *self, guint row, guint column);
/* For a label, which shows the whole text as its tooltip. */
void rd6_table_set_text(Rd6Table *self, guint row, guint column, const char *text);
/* NULL or "" hides it. */
void rd6_table_set_detail(Rd6Table *self, guint row, const char *text, gboolean is_fault);
