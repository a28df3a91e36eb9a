#include "report/svg.h"

#include "base/i18n.h"
#include "record/axis.h"
#include "record/plot.h"
#include "report/html.h"

#include <math.h>

/* In the drawing's own units, which print at about a quarter of a millimetre. */
#define WIDTH 680
#define LEFT 66
#define PLOT_WIDTH 600
#define HEIGHT_PER_WEIGHT 31
#define TITLE_HEIGHT 19
#define TIME_AXIS_HEIGHT 28
#define TICK_SPACING 20
#define MAX_TIME_TICKS 10
#define KEY_LENGTH 20
#define KEY_SPACING 280

/* Its origin is the top left corner of the lane being drawn. */
typedef struct {
    GString *html;
    const Rd6Plot *plot;
    Rd6Span span;
    Rd6TimeAxis times;
    Rd6Scale scale;
    const Rd6Legend *legend;
    int height;
    Rd6Axis axis;
} Drawing;

static int height_of(Rd6LaneId id)
{
    return (int)(rd6_lane(id)->weight * HEIGHT_PER_WEIGHT);
}

static Rd6Number y_of(const Drawing *drawing, double value)
{
    const Rd6Axis *axis = &drawing->axis;

    return rd6_decimal_text(drawing->height * (axis->high - value) / (axis->high - axis->low), 1);
}

static gint64 time_of_tick(const Drawing *drawing, int tick)
{
    return drawing->times.first_us + tick * drawing->times.step_us;
}

static Rd6Number x_of_tick(const Drawing *drawing, int tick)
{
    return rd6_decimal_text(rd6_span_x(drawing->span, PLOT_WIDTH, time_of_tick(drawing, tick)), 1);
}

static void draw_grid(const Drawing *drawing)
{
    for (int tick = 0; tick < drawing->times.count; tick++) {
        rd6_html_add(drawing->html, "<path class=\"grid\" d=\"M%s 0v%d\"/>",
                     x_of_tick(drawing, tick).text, drawing->height);
    }
    for (int tick = 0; tick < drawing->axis.count; tick++) {
        double value = drawing->axis.first + tick * drawing->axis.step;
        Rd6Number y = y_of(drawing, value);
        rd6_html_add(drawing->html,
                     "<path class=\"grid\" d=\"M0 %sh%d\"/>"
                     "<text x=\"-4\" y=\"%s\" dy=\"3\" text-anchor=\"end\">%s</text>\n",
                     y.text, PLOT_WIDTH, y.text,
                     rd6_fixed_text(value, drawing->axis.decimals).text);
    }
    rd6_html_add(drawing->html, "<rect class=\"frame\" width=\"%d\" height=\"%d\"/>\n", PLOT_WIDTH,
                 drawing->height);
}

static void draw_runs(const Drawing *drawing, const char *css_class, const GArray *runs)
{
    for (guint i = 0; i < runs->len; i++) {
        const Rd6Run *run = &g_array_index(runs, Rd6Run, i);
        rd6_html_add(drawing->html, "<rect class=\"%s\" x=\"%s\" width=\"%s\" height=\"%d\"/>\n",
                     css_class, rd6_decimal_text(run->from_x, 1).text,
                     rd6_decimal_text(run->to_x - run->from_x, 1).text, drawing->height);
    }
}

static void draw_line(const Drawing *drawing, int number, const GArray *line, double factor)
{
    rd6_html_add(drawing->html, "<path class=\"line%d\" d=\"", number);
    for (guint i = 0; i < line->len; i++) {
        const Rd6Point *point = &g_array_index(line, Rd6Point, i);
        gboolean starts = point->starts || i == 0;
        /* With round caps, a stroke of no length makes a lone point a dot. */
        g_string_append_printf(drawing->html, starts ? "M%s %sh0" : "L%s %s",
                               rd6_decimal_text(point->x, 1).text,
                               y_of(drawing, point->value * factor).text);
    }
    g_string_append(drawing->html, "\"/>\n");
}

static void draw_key(const Drawing *drawing, int number, Rd6ChannelFormat format)
{
    gboolean has_unit = *format.unit != '\0';

    rd6_html_add(
        drawing->html,
        "<path class=\"line%d\" d=\"M%d -7h%d\"/><text x=\"%d\" y=\"-4\">%s%s%s%s</text>\n", number,
        number * KEY_SPACING, KEY_LENGTH, number * KEY_SPACING + KEY_LENGTH + 5, format.label,
        has_unit ? " [" : "", format.unit, has_unit ? "]" : "");
}

static void draw_curves(Drawing *drawing, const Rd6Lane *lane)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    Rd6ChannelFormat formats[G_N_ELEMENTS(lane->channels)] = {0};
    int count = lane->count;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;

    for (int i = 0; i < count; i++) {
        g_ptr_array_add(lines, rd6_plot_line(drawing->plot, lane->channels[i]));
        formats[i] = rd6_channel_format(drawing->legend, lane->channels[i], drawing->scale);
        rd6_line_widen(lines->pdata[i], formats[i].factor, &low, &high);
    }
    drawing->axis = rd6_axis_fit(low, high, lane->least_span * formats[0].factor,
                                 MAX(drawing->height / TICK_SPACING, 3));
    draw_grid(drawing);
    for (int i = count; i-- > 0;) {
        draw_line(drawing, i, lines->pdata[i], formats[i].factor);
        draw_key(drawing, i, formats[i]);
    }
}

static void draw_time_axis(const Drawing *drawing, gint64 zero_us)
{
    for (int tick = 0; tick < drawing->times.count; tick++) {
        double seconds = (double)(time_of_tick(drawing, tick) - zero_us) / G_USEC_PER_SEC;
        rd6_html_add(drawing->html, "<text x=\"%s\" y=\"%d\" text-anchor=\"middle\">%s s</text>\n",
                     x_of_tick(drawing, tick).text, drawing->height + TIME_AXIS_HEIGHT / 2,
                     rd6_fixed_text(seconds, drawing->times.decimals).text);
    }
}

static void explain_shading(GString *html, const Rd6Capture *capture, const Rd6Legend *legend,
                            const Rd6Plot *plot, gboolean has_gaps)
{
    const Rd6Model *model =
        capture->has_params ? capture->params.model : rd6_legend_get_model(legend);
    g_autofree char *alarms = rd6_bits_describe(model->alarms, rd6_plot_get_alarms(plot));

    if (*alarms != '\0')
        rd6_html_element(html, "p class=\"note\"", _("Shaded red: alarms (%s)."), alarms);
    if (has_gaps)
        rd6_html_element(html, "p class=\"note\"", "%s", _("Shaded grey: readings were missed."));
}

void rd6_svg_add_capture(GString *html, const Rd6Capture *capture, Rd6Scale scale)
{
    Rd6Span span = rd6_trace_get_span(capture->trace);
    int height = TIME_AXIS_HEIGHT;
    int top = 0;

    /* A single sample has no length to draw on. */
    span.to_us = MAX(span.to_us, span.from_us + RD6_MS(100));
    g_autoptr(Rd6Plot) plot = rd6_plot_new(capture->trace, span, PLOT_WIDTH);
    g_autoptr(GArray) gaps = rd6_plot_gaps(plot);
    g_autoptr(GArray) alarms = rd6_plot_runs(plot, G_MAXUINT16, 0);
    Drawing drawing = {html,  plot,
                       span,  rd6_time_axis_fit(span, capture->zero_us, FALSE, MAX_TIME_TICKS),
                       scale, rd6_trace_get_legend(capture->trace)};
    guint lanes = rd6_legend_lanes(drawing.legend);

    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++)
        height += lanes >> id & 1 ? TITLE_HEIGHT + height_of(id) : 0;
    rd6_html_add(html, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n", WIDTH,
                 height, _("Plots of the capture over time"));
    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++) {
        if (!(lanes >> id & 1))
            continue;
        drawing.height = height_of(id);
        rd6_html_add(html, "<g transform=\"translate(%d %d)\">\n", LEFT, top + TITLE_HEIGHT);
        draw_runs(&drawing, "gap", gaps);
        draw_runs(&drawing, "alarm", alarms);
        draw_curves(&drawing, rd6_lane(id));
        if (lanes >> id == 1)
            draw_time_axis(&drawing, capture->zero_us);
        g_string_append(html, "</g>\n");
        top += TITLE_HEIGHT + drawing.height;
    }
    g_string_append(html, "</svg>\n");
    explain_shading(html, capture, drawing.legend, plot, gaps->len > 0);
}
