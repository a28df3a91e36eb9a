/* Guessing a sheet's layout: from its header if it has one, else from what its columns hold. */
#include "program/sheet.h"

#include "files/ini.h"

#include <string.h>

/* A header is looked for in this many rows. */
#define MAX_TITLE_ROWS 20

/* The words are English and Italian, in lower case, with a space on either side. */
static const char *const role_words[RD6_N_ROLES] = {
    [RD6_ROLE_POSITION] = " position positions pos target posizione posizioni quota ",
    [RD6_ROLE_WAIT] = " wait waiting pause dwell delay attesa pausa sosta ",
    [RD6_ROLE_NAME] = " name label description comment note notes nome descrizione commento ",
    [RD6_ROLE_ENABLED] = " enabled enable active abilitato abilita attivo ",
    [RD6_ROLE_NUMBER] = " step n no nr number index passo numero ",
};

static const char *const unit_words[RD6_N_LENGTH_UNITS] = {
    [RD6_LENGTH_PULSES] = " pulses pulse impulsi counts ",
    [RD6_LENGTH_MM] = " mm ",
    [RD6_LENGTH_INCH] = " inch inches pollici ",
    [RD6_LENGTH_DEGREE] = " ° deg degree degrees gradi ",
};

static const struct {
    const char *words;
    double seconds;
} wait_units[] = {
    {" s sec secs second seconds secondi ", 1},
    {" ms msec milliseconds millisecondi ", 0.001},
    {" min minutes minuti ", 60},
};

static GStrv split_words(const char *heading)
{
    g_autofree char *folded = g_utf8_casefold(heading, -1);

    return g_strsplit_set(folded, " \t\n_-./:*[]()", -1);
}

static gboolean is_listed(const char *word, const char *list)
{
    g_autofree char *spaced = g_strconcat(" ", word, " ", NULL);

    return strstr(list, spaced) != NULL;
}

static gboolean mentions(const char *heading, const char *list)
{
    g_auto(GStrv) words = split_words(heading);

    for (GStrv word = words; *word != NULL; word++) {
        if (is_listed(*word, list))
            return TRUE;
    }
    return FALSE;
}

/* Whether the heading says nothing but its role. Any other word may be a unit that we lack. */
static gboolean is_bare(const char *heading, Rd6Role role)
{
    g_auto(GStrv) words = split_words(heading);

    for (GStrv word = words; *word != NULL; word++) {
        if (**word != '\0' && !is_listed(*word, role_words[role]) &&
            !is_listed(*word, " step time tempo di "))
            return FALSE;
    }
    return TRUE;
}

static Rd6LengthUnit named_unit(const char *heading)
{
    for (Rd6LengthUnit unit = 0; unit < RD6_N_LENGTH_UNITS; unit++) {
        if (mentions(heading, unit_words[unit]))
            return unit;
    }
    /* Alone, "in" is also a preposition. */
    return strstr(heading, "[in]") || strstr(heading, "(in)") ? RD6_LENGTH_INCH
                                                              : RD6_N_LENGTH_UNITS;
}

static double named_wait_unit_s(const char *heading)
{
    for (gsize i = 0; i < G_N_ELEMENTS(wait_units); i++) {
        if (mentions(heading, wait_units[i].words))
            return wait_units[i].seconds;
    }
    return 0;
}

static Rd6Role named_role(const char *heading)
{
    /* The later roles first, for "Position name"; the number last, for "Step position". */
    static const Rd6Role order[] = {RD6_ROLE_ENABLED, RD6_ROLE_NAME, RD6_ROLE_WAIT,
                                    RD6_ROLE_POSITION};

    for (gsize i = 0; i < G_N_ELEMENTS(order); i++) {
        if (mentions(heading, role_words[order[i]]))
            return order[i];
    }
    if (!mentions(heading, role_words[RD6_ROLE_NUMBER]))
        return RD6_N_ROLES;
    /* Lika's program calls the position "STEP [pulse]". */
    return named_unit(heading) != RD6_N_LENGTH_UNITS ? RD6_ROLE_POSITION : RD6_ROLE_NUMBER;
}

/* A first row with a slip in it, such as 1O0, must be refused and not skipped as a title. */
static gboolean is_mostly_digits(const char *field)
{
    gsize digits = 0;

    for (const char *at = field; *at != '\0'; at++)
        digits += g_ascii_isdigit(*at);
    return 2 * digits > strlen(field);
}

static gboolean has_number(const Rd6SheetRow *row)
{
    for (GStrv field = row->fields; *field != NULL; field++) {
        if (rd6_sheet_looks_numeric(*field) || is_mostly_digits(*field))
            return TRUE;
    }
    return FALSE;
}

static gboolean names_a_position(const Rd6SheetRow *row)
{
    for (GStrv field = row->fields; *field != NULL; field++) {
        if (named_role(*field) == RD6_ROLE_POSITION)
            return !has_number(row);
    }
    return FALSE;
}

/* The index of the row after the header; 0 if there is none that we understand. */
static guint find_header_end(const Rd6Sheet *sheet)
{
    guint end = 0;

    for (guint i = 0; i < MIN(sheet->rows->len, MAX_TITLE_ROWS); i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        if (end > 0 && has_number(row))
            break;
        /* One cell over wider rows is a title, such as "Positions of line 3". */
        if (names_a_position(row) && (row->count > 1 || sheet->width == 1))
            end = i + 1;
    }
    return end;
}

static void read_header(const Rd6Sheet *sheet, Rd6Layout *layout)
{
    const Rd6SheetRow *header = rd6_sheet_row(sheet, layout->first_row - 1);

    for (guint i = 0; header->fields[i] != NULL; i++) {
        Rd6Role role = named_role(header->fields[i]);
        guint *column = role != RD6_N_ROLES ? &layout->column[role] : NULL;
        if (column == NULL)
            continue;
        /* "Pos." before "Position [mm]" numbers the rows. */
        if (*column == RD6_NO_COLUMN ||
            (role == RD6_ROLE_POSITION &&
             named_unit(header->fields[*column]) == RD6_N_LENGTH_UNITS &&
             named_unit(header->fields[i]) != RD6_N_LENGTH_UNITS))
            *column = i;
    }
}

static void read_units(const Rd6SheetRow *header, Rd6Layout *layout)
{
    const char *position = rd6_sheet_field(header, layout->column[RD6_ROLE_POSITION]);
    const char *wait = rd6_sheet_field(header, layout->column[RD6_ROLE_WAIT]);

    if (!is_bare(position, RD6_ROLE_POSITION))
        layout->unit = named_unit(position);
    if (!is_bare(wait, RD6_ROLE_WAIT))
        layout->wait_unit_s = named_wait_unit_s(wait);
}

static gboolean has_row_of_units(const Rd6Sheet *sheet, const Rd6Layout *layout)
{
    if (layout->first_row == sheet->rows->len)
        return FALSE;

    const Rd6SheetRow *row = rd6_sheet_row(sheet, layout->first_row);
    const char *position = rd6_sheet_field(row, layout->column[RD6_ROLE_POSITION]);
    return named_unit(position) != RD6_N_LENGTH_UNITS && strpbrk(position, "0123456789") == NULL &&
           !has_number(row);
}

typedef struct {
    guint filled, numbers, booleans;
    gboolean counts_up; /* from 0 or 1 */
} Contents;

static Contents survey(const Rd6Sheet *sheet, guint first_row, guint column)
{
    Contents contents = {.counts_up = TRUE};
    gint64 before = 0;

    for (guint i = first_row; i < sheet->rows->len; i++) {
        const char *field = rd6_sheet_field(rd6_sheet_row(sheet, i), column);
        gboolean truth = FALSE;
        gint64 value = 0;
        if (*field == '\0')
            continue;
        contents.counts_up = contents.counts_up && rd6_parse_integer(field, &value, NULL) &&
                             (value == before + 1 || (contents.filled == 0 && value == 0));
        before = value;
        contents.filled++;
        contents.numbers += rd6_sheet_looks_numeric(field) != FALSE;
        contents.booleans +=
            rd6_parse_boolean(field, &truth, NULL) || g_ascii_strcasecmp(field, "x") == 0;
    }
    return contents;
}

static gboolean is_numeric(Contents contents)
{
    return contents.numbers > 0 && 2 * contents.numbers >= contents.filled;
}

static gboolean claim(Rd6Layout *layout, Rd6Role role, guint column)
{
    if (layout->column[role] != RD6_NO_COLUMN)
        return FALSE;
    layout->column[role] = column;
    return TRUE;
}

static void read_contents(const Rd6Sheet *sheet, Rd6Layout *layout)
{
    Contents all[RD6_SHEET_MAX_COLUMNS];
    guint numeric = 0;

    for (guint i = 0; i < sheet->width; i++) {
        all[i] = survey(sheet, layout->first_row, i);
        numeric += is_numeric(all[i]) != FALSE;
    }
    for (guint i = 0; i < sheet->width; i++) {
        Contents its = all[i];
        gboolean may_count = numeric > (its.filled > 1 ? 1 : 2) &&
                             layout->column[RD6_ROLE_POSITION] == RD6_NO_COLUMN;
        if (its.filled == 0 || (its.counts_up && may_count && claim(layout, RD6_ROLE_NUMBER, i)))
            continue;
        if (is_numeric(its) &&
            (claim(layout, RD6_ROLE_POSITION, i) || claim(layout, RD6_ROLE_WAIT, i)))
            continue;
        if (its.booleans == its.filled)
            claim(layout, RD6_ROLE_ENABLED, i);
        else if (!is_numeric(its))
            claim(layout, RD6_ROLE_NAME, i);
    }
}

Rd6Layout rd6_sheet_guess(const Rd6Sheet *sheet, Rd6LengthUnit display_unit)
{
    Rd6Layout layout = {
        .first_row = find_header_end(sheet),
        .unit = display_unit == RD6_LENGTH_PULSES ? RD6_LENGTH_PULSES : RD6_N_LENGTH_UNITS,
        .wait_unit_s = 1,
    };

    for (Rd6Role role = 0; role < RD6_N_ROLES; role++)
        layout.column[role] = RD6_NO_COLUMN;

    if (layout.first_row > 0) {
        layout.header_rows = 1;
        read_header(sheet, &layout);
    } else {
        while (layout.first_row + 1 < sheet->rows->len &&
               !has_number(rd6_sheet_row(sheet, layout.first_row)))
            layout.first_row++;
        /* Headings that we do not know still help the user, and may name a unit. */
        layout.header_rows =
            layout.first_row > 0 && rd6_sheet_row(sheet, layout.first_row - 1)->count > 1;
        read_contents(sheet, &layout);
    }
    if (layout.header_rows == 0)
        return layout;

    read_units(rd6_sheet_row(sheet, layout.first_row - 1), &layout);
    if (has_row_of_units(sheet, &layout)) {
        read_units(rd6_sheet_row(sheet, layout.first_row++), &layout);
        layout.header_rows++;
    }
    return layout;
}
