#include "gui/scope/painter-lanes.h"

#include "base/i18n.h"

#include <math.h>

#define TICK_SPACING 16
#define DOT_SPACING 9
#define SWATCH_WIDTH 14
#define BITS_GAP 6

#define MAIN_STATES (RD6_STATE_RUNNING | RD6_STATE_IN_POSITION | RD6_STATE_HEALTHY)
#define WARNING_STATES                                                                             \
    (RD6_STATE_LIMIT_POSITIVE | RD6_STATE_LIMIT_NEGATIVE | RD6_STATE_PWM_SATURATION |              \
     RD6_STATE_AUXILIARY)
#define MORE_STATES (RD6_STATE_DRIVE_ENABLED | RD6_STATE_EXECUTING | RD6_STATE_TARGET_REACHED)

static const Rd6Legend *legend_of(const Rd6Painter *painter)
{
    return rd6_trace_get_legend(painter->scene->trace);
}

int rd6_painter_x(const Rd6Painter *painter, gint64 time_us)
{
    double x = rd6_span_x(painter->scene->view.span, painter->width, time_us);

    return painter->x + (int)CLAMP(x, 0, painter->width - 1);
}

Rd6Box rd6_painter_run_box(const Rd6Painter *painter, Rd6Box box, Rd6Run run, int least)
{
    int density = rd6_canvas_get_density(painter->canvas);
    int from = MIN((int)(run.from_x / density), box.width - least);
    int to = (int)lround(run.to_x / density);

    return (Rd6Box){box.x + from, box.y, MAX(to - from, least), box.height};
}

gint64 rd6_painter_tick_us(const Rd6Painter *painter, int index)
{
    return painter->time.first_us + index * painter->time.step_us;
}

static void paint_background(const Rd6Painter *painter, Rd6Box box)
{
    const Rd6Palette *palette = painter->palette;

    rd6_canvas_fill(painter->canvas, box, palette->lane, 1);
    for (int i = 0; i < painter->time.count; i++) {
        Rd6Box line = {rd6_painter_x(painter, rd6_painter_tick_us(painter, i)), box.y, 1,
                       box.height};
        rd6_canvas_fill(painter->canvas, line, palette->text, 0.09);
    }
    for (guint i = 0; i < painter->gaps->len; i++) {
        Rd6Box gap = rd6_painter_run_box(painter, box, g_array_index(painter->gaps, Rd6Run, i), 1);
        rd6_canvas_fill(painter->canvas, gap, palette->ghost, 0.25);
    }
}

typedef struct {
    GArray *points;
    double factor, shift; /* the shown value is `stored * factor + shift` */
    Rd6LineStyle style;
} Line;

static Line make_line(const Rd6Painter *painter, const Rd6Lane *lane, int index)
{
    Rd6Channel channel = lane->channels[index];
    Line line = {
        rd6_plot_line(painter->plot, channel),
        rd6_channel_format(legend_of(painter), channel, painter->scene->scale).factor,
        .style = {painter->palette->channels[channel], 1, .dashed = index > 0},
    };
    Rd6Span span = painter->scene->view.span;
    /* Dots say where a value was really measured, as long as they do not overlap. */
    gint64 interval_us = rd6_channel_is_slow(channel) && legend_of(painter)->drive == NULL
                             ? RD6_MS(800)
                             : RD6_MS(40);

    line.style.dotted = (index == 0 || rd6_channel_is_slow(channel)) &&
                        (int)line.points->len * DOT_SPACING < painter->width &&
                        rd6_span_x(span, painter->width, span.from_us + interval_us) > DOT_SPACING;
    return line;
}

/* A slower way out is cut where the way back begins, since a line has one height at each x. */
static void append_leg(GArray *points, const GArray *leg)
{
    guint kept = points->len;

    while (kept > 0 && leg->len > 0 &&
           g_array_index(points, Rd6Point, kept - 1).x >= g_array_index(leg, Rd6Point, 0).x)
        kept--;
    g_array_set_size(points, kept);
    g_array_append_vals(points, leg->data, leg->len);
}

static Line make_overlay(const Rd6Painter *painter, Rd6Channel channel)
{
    const Rd6Scene *scene = painter->scene;
    Line line = {
        rd6_plot_line(painter->overlay, channel),
        rd6_channel_format(legend_of(painter), channel, scene->scale).factor,
        .style = {painter->palette->ghost, 0.75},
    };

    if (painter->overlay_back != NULL) {
        g_autoptr(GArray) back = rd6_plot_line(painter->overlay_back, channel);
        append_leg(line.points, back);
    }
    if (channel == RD6_CHANNEL_POSITION) {
        line.shift = line.factor * ((double)rd6_capture_get_origin(scene->capture) -
                                    rd6_capture_get_origin(scene->overlay));
    }
    return line;
}

static Rd6Axis fit_axis(const Line *lines, int count, double least_span, int height)
{
    double low = G_MAXDOUBLE, high = -G_MAXDOUBLE;

    for (int i = 0; i < count; i++) {
        double own_low = G_MAXDOUBLE, own_high = -G_MAXDOUBLE;
        rd6_line_widen(lines[i].points, lines[i].factor, &own_low, &own_high);
        low = MIN(low, own_low + lines[i].shift);
        high = MAX(high, own_high + lines[i].shift);
    }
    return rd6_axis_fit(low, high, least_span, height / TICK_SPACING);
}

static void paint_axis(const Rd6Painter *painter, Rd6Box box, const Rd6Axis *axis)
{
    int labelled_y = G_MAXINT;

    for (int i = 0; i < axis->count; i++) {
        double value = axis->first + i * axis->step;
        int y = box.y + (int)((axis->high - value) / (axis->high - axis->low) * (box.height - 0.5));
        gboolean is_zero = fabs(value) < axis->step / 2;

        rd6_canvas_fill(painter->canvas, (Rd6Box){box.x, y, box.width, 1}, painter->palette->text,
                        is_zero ? 0.22 : 0.09);
        if (y > labelled_y - 11)
            continue;
        rd6_canvas_text(painter->canvas, box.x - 6, y, RD6_TEXT_RIGHT, painter->palette->dim,
                        rd6_fixed_text(value, axis->decimals).text);
        labelled_y = y;
    }
}

/* As much of `label` as fits in `width`. */
static char *shorten(const Rd6Painter *painter, const char *label, int width)
{
    char *text = g_strdup(label);

    for (glong kept = g_utf8_strlen(label, -1) - 2;
         kept > 2 && rd6_canvas_measure(painter->canvas, 0, text) > width; kept -= 3) {
        g_autofree char *start = g_utf8_substring(label, 0, kept);
        g_free(text);
        text = g_strconcat(start, "…", NULL);
    }
    return text;
}

/* The label ends before `right`. */
static int paint_key(const Rd6Painter *painter, int x, int y, const Rd6LineStyle *style,
                     const char *label, int right)
{
    int piece = style->dashed ? 5 : SWATCH_WIDTH;
    g_autofree char *text = shorten(painter, label, right - x - SWATCH_WIDTH - 5);

    rd6_canvas_fill(painter->canvas, (Rd6Box){x, y - 1, piece, 3}, style->color, 1);
    rd6_canvas_fill(painter->canvas, (Rd6Box){x + SWATCH_WIDTH - piece, y - 1, piece, 3},
                    style->color, 1);
    x += SWATCH_WIDTH + 5;
    return x + rd6_canvas_text(painter->canvas, x, y, 0, painter->palette->text, text) + 6;
}

static void paint_legend(const Rd6Painter *painter, const Rd6Lane *lane, const Line *lines, int y)
{
    const Rd6Scene *scene = painter->scene;
    int x = painter->x;
    int right = x + painter->width - 64; /* room for the last value and the unit */

    for (int i = 0; i < lane->count; i++) {
        Rd6Channel channel = lane->channels[i];
        if (!rd6_model_has_channel(scene->model, legend_of(painter), channel))
            continue;

        Rd6ChannelFormat format = rd6_channel_format(legend_of(painter), channel, scene->scale);
        int value_x = paint_key(painter, x, y, &lines[i].style, format.label,
                                right - (lane->count - 1 - i) * MIN(painter->width / 2, 150));

        if (scene->shown != NULL && rd6_sample_has(scene->shown, channel)) {
            Rd6Number value = rd6_channel_text(legend_of(painter), channel, scene->scale,
                                               scene->shown->value[channel]);
            rd6_canvas_text(painter->canvas, value_x, y, RD6_TEXT_BOLD, painter->palette->text,
                            value.text);
        }
        /* A fixed width, so that the next key does not move while the value changes. */
        x = value_x + (channel == RD6_CHANNEL_POSITION || i > 0 ? 90 : 50);
    }
    if (painter->overlay != NULL && lane == rd6_lane(RD6_LANE_POSITION))
        paint_key(painter, x, y, &lines[lane->count].style, _("Previous"), right);
}

void rd6_painter_lane(const Rd6Painter *painter, Rd6LaneId id, int y, int height)
{
    const Rd6Lane *lane = rd6_lane(id);
    Rd6Box box = {painter->x, y + RD6_LEGEND_HEIGHT, painter->width, height - RD6_LEGEND_HEIGHT};
    Rd6ChannelFormat format =
        rd6_channel_format(legend_of(painter), lane->channels[0], painter->scene->scale);
    Line lines[G_N_ELEMENTS(lane->channels) + 1] = {0};
    int count = 0;

    for (; count < lane->count; count++)
        lines[count] = make_line(painter, lane, count);
    if (painter->overlay != NULL)
        lines[count++] = make_overlay(painter, lane->channels[0]);

    Rd6Axis axis = fit_axis(lines, count, lane->least_span * format.factor, box.height);
    paint_background(painter, box);
    paint_axis(painter, box, &axis);
    paint_legend(painter, lane, lines, y + RD6_LEGEND_HEIGHT / 2 + 1);
    rd6_canvas_text(painter->canvas, painter->x + painter->width, y + RD6_LEGEND_HEIGHT / 2 + 1,
                    RD6_TEXT_RIGHT | RD6_TEXT_BOLD, painter->palette->dim, format.unit);
    for (int i = count - 1; i >= 0; i--) {
        lines[i].style.gain = lines[i].factor / (axis.high - axis.low);
        lines[i].style.offset = (lines[i].shift - axis.low) / (axis.high - axis.low);
        rd6_canvas_line(painter->canvas, box, lines[i].points, &lines[i].style);
        g_array_unref(lines[i].points);
    }
}

/* Warnings and alarms get a row only while they are in view. */
typedef struct {
    guint states, alarms;
    int count;
} Rows;

static Rows choose_rows(const Rd6Painter *painter)
{
    guint lanes = painter->scene->lanes;
    Rows rows = {lanes & RD6_SHOW_MORE_STATES ? MORE_STATES : 0};

    if (lanes & RD6_SHOW_STATES)
        rows.states |= MAIN_STATES | (rd6_plot_get_states(painter->plot) & WARNING_STATES);
    for (guint bit = 1; bit <= G_MAXUINT16; bit <<= 1) {
        if (rd6_bit_by_mask(painter->scene->model->states, bit) == NULL)
            rows.states &= ~bit;
    }
    if (lanes & RD6_SHOW_ALARMS)
        rows.alarms = rd6_plot_get_alarms(painter->plot);
    for (guint bit = 1; bit <= G_MAXUINT16; bit <<= 1)
        rows.count += ((rows.states & bit) != 0) + ((rows.alarms & bit) != 0);
    rows.count += (lanes & RD6_SHOW_ALARMS) && rows.alarms == 0;
    return rows;
}

int rd6_painter_measure_bits(const Rd6Painter *painter, int room)
{
    int count = choose_rows(painter).count;

    if (count == 0)
        return 0;
    return BITS_GAP + count * CLAMP((room - BITS_GAP) / count, 4, RD6_BIT_ROW_HEIGHT);
}

/* A bar is never so narrow that one sample would go unseen. */
static void paint_row(const Rd6Painter *painter, Rd6Box *row, guint alarm, guint state,
                      const char *label)
{
    const Rd6Palette *palette = painter->palette;
    g_autoptr(GArray) runs = rd6_plot_runs(painter->plot, alarm, state);
    Rd6Box box = {row->x, row->y, row->width, row->height - 1};
    Rd6Color color = alarm != 0 ? palette->alarm : palette->state;

    if (alarm == RD6_ALARM_EMERGENCY || (state & WARNING_STATES))
        color = palette->warning;
    paint_background(painter, box);
    for (guint i = 0; i < runs->len; i++) {
        Rd6Box bar = rd6_painter_run_box(painter, box, g_array_index(runs, Rd6Run, i), 2);
        rd6_canvas_fill(painter->canvas, bar, color, bar.width < 4 ? 1 : 0.42);
    }
    if (box.height >= 9) {
        rd6_canvas_text(painter->canvas, box.x + 5, box.y + box.height / 2, 0,
                        runs->len > 0 ? palette->text : palette->dim, label);
    }
    row->y += row->height;
}

static void paint_rows(const Rd6Painter *painter, Rd6Box *row, gboolean are_alarms, guint bits)
{
    for (guint bit = 1; bit <= G_MAXUINT16; bit <<= 1) {
        if (!(bits & bit))
            continue;
        g_autofree char *label = rd6_bits_describe(
            are_alarms ? painter->scene->model->alarms : painter->scene->model->states, bit);
        paint_row(painter, row, are_alarms ? bit : 0, are_alarms ? 0 : bit, label);
    }
}

static void paint_group_name(const Rd6Painter *painter, Rd6Box row, const char *name)
{
    rd6_canvas_text(painter->canvas, row.x - 6, row.y + row.height / 2, RD6_TEXT_RIGHT,
                    painter->palette->dim, name);
}

void rd6_painter_bits(const Rd6Painter *painter, int y, int height)
{
    Rows rows = choose_rows(painter);

    if (rows.count == 0)
        return;

    Rd6Box row = {painter->x, y + BITS_GAP, painter->width, (height - BITS_GAP) / rows.count};
    if (rows.states != 0)
        paint_group_name(painter, row, _("States"));
    paint_rows(painter, &row, FALSE, rows.states);
    if (!(painter->scene->lanes & RD6_SHOW_ALARMS))
        return;
    paint_group_name(painter, row, _("Alarms"));
    paint_rows(painter, &row, TRUE, rows.alarms);
    if (rows.alarms == 0)
        paint_row(painter, &row, 0, 0, _("No alarm in view"));
}
