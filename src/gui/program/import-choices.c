#include "gui/program/import-choices.h"

#include "base/i18n.h"
#include "files/sheet-column.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"

#include <string.h>

#define N_CHOICES (RD6_ASK_DECIMAL_MARK + 1)
#define BUTTON_CHARS 15
#define LIST_CHARS 45

struct _Rd6ImportChoices {
    GtkGrid parent_instance;
    Rd6Sheet *sheet;
    Rd6Layout layout;
    GtkWidget *labels[N_CHOICES];
    GtkDropDown *lists[N_CHOICES]; /* the first item of each leaves the choice open */
    gboolean is_showing;
};

G_DEFINE_FINAL_TYPE(Rd6ImportChoices, rd6_import_choices, GTK_TYPE_GRID)

static const struct {
    const char *id, *label;
    int row;
} choices[N_CHOICES] = {
    [RD6_ASK_SEPARATOR] = {"separator", N_("Separator"), 0},
    [RD6_ASK_HEADINGS] = {"header_line", N_("Headings"), 1},
    [RD6_ASK_DECIMAL_MARK] = {"decimal_mark", N_("Decimal mark"), 2},
    [RD6_ASK_POSITION] = {"position_column", N_("Position"), 3},
    [RD6_ASK_POSITION_UNIT] = {"position_unit", N_("Unit of positions"), 4},
    [RD6_ASK_WAIT] = {"wait_column", N_("Wait"), 5},
    [RD6_ASK_WAIT_UNIT] = {"wait_unit", N_("Unit of waits"), 6},
    [RD6_ASK_ENABLED] = {"enabled_column", N_("Enabled"), 7},
    [RD6_ASK_NAME] = {"name_column", N_("Name"), 8},
    [RD6_ASK_NUMBER] = {"number_column", N_("Step number"), 9},
};

/* In the order of their drop-downs. */
static const char separators[] = {0, ',', ';', '\t', '|', RD6_NO_SEPARATOR};
static const char decimal_marks[] = {0, '.', ','};
static const double wait_units_s[] = {0, 1, 0.001, 60};
/* In the lists of columns and of lines, after "Choose…" and "None". */
#define FIRST_PLACE 2

static GtkStringList *list_items(const Rd6Sheet *sheet, Rd6Ask ask)
{
    const char *open = _("Choose…");

    if (ask == RD6_ASK_SEPARATOR)
        return gtk_string_list_new((const char *[]){open, _("Comma"), _("Semicolon"), _("Tab"),
                                                    _("Vertical bar"), _("One column"), NULL});
    if (ask == RD6_ASK_DECIMAL_MARK)
        return gtk_string_list_new((const char *[]){_("Automatic"), _("Point"), _("Comma"), NULL});
    if (ask == RD6_ASK_WAIT_UNIT)
        return gtk_string_list_new((const char *[]){open, "s", "ms", "min", NULL});

    GtkStringList *items = gtk_string_list_new((const char *[]){open, NULL});
    if (ask == RD6_ASK_POSITION_UNIT) {
        for (Rd6LengthUnit unit = 0; unit < RD6_N_LENGTH_UNITS; unit++)
            gtk_string_list_append(items, rd6_length_unit_symbol(unit));
    } else if (ask == RD6_ASK_HEADINGS) {
        gtk_string_list_append(items, C_("headings", "None"));
        for (guint i = 0;
             i < MIN(sheet->rows->len, MAX(RD6_SHEET_MAX_TITLE_ROWS, sheet->first_row)); i++)
            gtk_string_list_take(items,
                                 g_strdup_printf(_("Line %u"), rd6_sheet_row(sheet, i)->line));
    } else {
        gtk_string_list_append(items, C_("column", "None"));
        for (guint column = 0; column < sheet->width; column++)
            gtk_string_list_take(items, rd6_sheet_column_title(sheet, column));
    }
    return items;
}

static guint place_of_char(const char *list, gsize size, char character)
{
    const char *found = memchr(list, character, size);

    return found != NULL ? (guint)(found - list) : 0;
}

static guint place_of(const Rd6Sheet *sheet, const Rd6Layout *layout, Rd6Ask ask)
{
    guint place = G_N_ELEMENTS(wait_units_s) - 1;

    switch (ask) {
    case RD6_ASK_SEPARATOR:
        return sheet->separator_doubt != 0
                   ? 0
                   : place_of_char(separators, sizeof separators, sheet->separator);
    case RD6_ASK_HEADINGS:
        return sheet->header_rows > 0 ? FIRST_PLACE + sheet->first_row - sheet->header_rows : 1;
    case RD6_ASK_DECIMAL_MARK:
        return place_of_char(decimal_marks, sizeof decimal_marks, layout->decimal_mark);
    case RD6_ASK_POSITION_UNIT:
        return (layout->unit + 1) % (RD6_N_LENGTH_UNITS + 1);
    case RD6_ASK_WAIT_UNIT:
        while (place > 0 && wait_units_s[place] != layout->wait_unit_s)
            place--;
        return place;
    default:
        /* RD6_OPEN_COLUMN and RD6_NO_COLUMN are just below 0. */
        return layout->column[ask] + FIRST_PLACE;
    }
}

void rd6_import_choices_show(Rd6ImportChoices *self, const Rd6Import *import)
{
    self->is_showing = TRUE;
    for (Rd6Ask ask = 0; ask < N_CHOICES; ask++) {
        gtk_drop_down_set_selected(self->lists[ask], place_of(self->sheet, &import->layout, ask));
        rd6_widget_set_class(self->labels[ask], "warning", ask == import->question.ask);
        rd6_widget_set_class(self->lists[ask], "warning", ask == import->question.ask);
    }
    self->is_showing = FALSE;
    rd6_control_set_reason(self->lists[RD6_ASK_WAIT_UNIT],
                           import->layout.column[RD6_IMPORT_WAIT] >= self->sheet->width
                               ? _("No column is chosen for the waits.")
                               : NULL);
}

/* A drop-down cannot be given other items while it tells of a selection, hence `except`. */
static void take_sheet(Rd6ImportChoices *self, Rd6Sheet *sheet, Rd6Ask except)
{
    g_clear_pointer(&self->sheet, rd6_sheet_free);
    self->sheet = sheet;
    self->layout = rd6_layout_new();
    self->is_showing = TRUE;
    for (Rd6Ask ask = 0; ask < N_CHOICES; ask++) {
        g_autoptr(GtkStringList) items = ask != except ? list_items(sheet, ask) : NULL;
        if (items != NULL)
            gtk_drop_down_set_model(self->lists[ask], G_LIST_MODEL(items));
    }
    self->is_showing = FALSE;
}

static void split_again(Rd6ImportChoices *self, Rd6Ask ask, guint place)
{
    const Rd6Sheet *old = self->sheet;
    Rd6SheetOptions options = old->options;
    g_autoptr(GError) error = NULL;

    if (ask == RD6_ASK_SEPARATOR)
        options.separator = separators[place];
    else if (place >= FIRST_PLACE)
        options.header_line = rd6_sheet_row(old, place - FIRST_PLACE)->line;
    else
        options.header_line = place > 0 ? RD6_NO_HEADINGS : 0;

    Rd6Sheet *sheet = rd6_sheet_parse(old->path, old->text, &options, &error);
    if (sheet == NULL) {
        rd6_alert(_("The File Cannot Be Read That Way"), error->message, NULL, NULL);
        return;
    }
    for (guint i = 0; i < old->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(old, i);
        if (row->choice == RD6_ROW_LEAVE_OUT)
            rd6_sheet_choose_rows(sheet, row->line, row->line, row->choice);
    }
    take_sheet(self, sheet,
               sheet->rows->len == old->rows->len || ask != RD6_ASK_HEADINGS ? ask
                                                                             : RD6_ASK_NOTHING);
}

static void on_selected(Rd6ImportChoices *self, GParamSpec *property, GtkDropDown *list)
{
    guint place = gtk_drop_down_get_selected(list);
    Rd6Ask ask = 0;

    if (self->is_showing)
        return;
    while (self->lists[ask] != list)
        ask++;
    if (ask == RD6_ASK_SEPARATOR || ask == RD6_ASK_HEADINGS)
        split_again(self, ask, place);
    else if (ask == RD6_ASK_DECIMAL_MARK)
        self->layout.decimal_mark = decimal_marks[place];
    else if (ask == RD6_ASK_POSITION_UNIT)
        self->layout.unit = place > 0 ? place - 1 : RD6_N_LENGTH_UNITS;
    else if (ask == RD6_ASK_WAIT_UNIT)
        self->layout.wait_unit_s = wait_units_s[place];
    else
        self->layout.column[ask] = place - FIRST_PLACE;

    /* A unit that was chosen for one column says nothing about another. */
    if (ask == RD6_ASK_POSITION)
        self->layout.unit = RD6_N_LENGTH_UNITS;
    if (ask == RD6_ASK_WAIT)
        self->layout.wait_unit_s = 0;
    g_signal_emit_by_name(self, "changed");
}

static void bind_item(GtkListItemFactory *factory, GtkListItem *item, gpointer width_chars)
{
    if (gtk_list_item_get_child(item) == NULL)
        gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                                   PANGO_ELLIPSIZE_END, "width-chars", BUTTON_CHARS,
                                                   "max-width-chars", GPOINTER_TO_INT(width_chars),
                                                   NULL));
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

/* A long heading must not widen the dialog. */
static GtkListItemFactory *new_factory(int width_chars)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), GINT_TO_POINTER(width_chars));
    return factory;
}

static void rd6_import_choices_init(Rd6ImportChoices *self)
{
    g_autoptr(GtkListItemFactory) for_button = new_factory(BUTTON_CHARS);
    g_autoptr(GtkListItemFactory) for_list = new_factory(LIST_CHARS);

    g_object_set(self, "row-spacing", 2, "column-spacing", 8, NULL);
    for (Rd6Ask ask = 0; ask < N_CHOICES; ask++) {
        const char *label = _(choices[ask].label);
        self->lists[ask] = g_object_new(GTK_TYPE_DROP_DOWN, "name", choices[ask].id, "factory",
                                        for_button, "list-factory", for_list, NULL);
        self->labels[ask] = g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, NULL);
        rd6_control_set_name(self->lists[ask], label);
        gtk_grid_attach(GTK_GRID(self), self->labels[ask], 0, choices[ask].row, 1, 1);
        gtk_grid_attach(GTK_GRID(self), GTK_WIDGET(self->lists[ask]), 1, choices[ask].row, 1, 1);
        rd6_signal_connect(self->lists[ask], "notify::selected", on_selected, self);
    }
}

static void rd6_import_choices_finalize(GObject *object)
{
    g_clear_pointer(&RD6_IMPORT_CHOICES(object)->sheet, rd6_sheet_free);
    G_OBJECT_CLASS(rd6_import_choices_parent_class)->finalize(object);
}

static void rd6_import_choices_class_init(Rd6ImportChoicesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_import_choices_finalize;
    rd6_signal_new(class, "changed", G_TYPE_NONE);
}

void rd6_import_choices_set_sheet(Rd6ImportChoices *self, Rd6Sheet *sheet)
{
    take_sheet(self, sheet, RD6_ASK_NOTHING);
}

Rd6Sheet *rd6_import_choices_get_sheet(Rd6ImportChoices *self)
{
    return self->sheet;
}

const Rd6Layout *rd6_import_choices_get(Rd6ImportChoices *self)
{
    return &self->layout;
}

char *rd6_import_choices_advise(Rd6Ask ask)
{
    switch (ask) {
    case RD6_ASK_NUMBER:
        return g_strdup(_("To take the rows as they are, set “Step number” to “None”."));
    case RD6_ASK_HEADINGS:
        return g_strdup(_("Leave it out, or choose it under “Headings”."));
    case RD6_ASK_BAD_ROW:
        return g_strdup(_("Leave it out, or correct the sheet."));
    case RD6_ASK_SCALE:
        return g_strdup(_("Connect the unit and enter its travel per turn first."));
    case RD6_ASK_DOUBTFUL_ROW:
    case RD6_ASK_NOTHING:
        return NULL;
    default:
        /* Translators: %s is the label of a drop-down list */
        return g_strdup_printf(_("Choose under “%s”."), _(choices[ask].label));
    }
}
