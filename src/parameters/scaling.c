#include "parameters/scaling.h"

#include "base/error.h"
#include "base/i18n.h"

#include <math.h>

/* Decimal input is not exact in binary; anything this near a whole number is one. */
#define SLACK 1e-6
/* These keep every quotient finite, and are far past any machine. */
#define SMALLEST 1e-6
#define LARGEST 1e6

static gboolean is_plausible(double value)
{
    return value >= SMALLEST && value <= LARGEST;
}

gboolean rd6_gear_ratio_parse(const char *text, double *ratio, GError **error)
{
    g_auto(GStrv) sides = g_strsplit_set(text, ":/", 2);
    double in = 0, out = 1;

    if (sides[0] == NULL || !rd6_parse_decimal(sides[0], &in, NULL) ||
        (sides[1] != NULL && !rd6_parse_decimal(sides[1], &out, NULL)) || !is_plausible(in) ||
        !is_plausible(out)) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Enter the gear ratio as a number above 0, or as a ratio such as 50:3."));
    }
    *ratio = in / out;
    return TRUE;
}

static void choose_scaling(const Rd6Model *model, Rd6Length travel, double resolution,
                           Rd6Proposal *proposal)
{
    Rd6ParamId id = rd6_param_id(model, RD6_ROLE_SCALING);
    double min = (double)rd6_param(model, id)->min, max = (double)rd6_param(model, id)->max;
    double wanted = travel.value / resolution;
    gint64 pulses = llround(CLAMP(wanted, min, max));

    *proposal = (Rd6Proposal){
        .wanted_pulses = wanted,
        .scale = rd6_scale_make(travel.unit, travel.value, pulses),
        .exact = fabs(wanted - (double)pulses) < SLACK,
        .out_of_reach = wanted < min - 0.5 || wanted > max + 0.5,
        .error = wanted / (double)pulses - 1,
        .power_of_two = (pulses & (pulses - 1)) == 0,
        .change = rd6_change_new(model),
    };
    rd6_change_set(&proposal->change, id, pulses);
}

static gboolean counts_pulses(const Rd6Model *model, Rd6ParamId id)
{
    Rd6ParamRole role = rd6_param(model, id)->role;

    return model->speeds_in_pulses &&
           (role == RD6_ROLE_JOG_SPEED || role == RD6_ROLE_WORK_SPEED ||
            role == RD6_ROLE_ACCELERATION || role == RD6_ROLE_DECELERATION);
}

gboolean rd6_scaling_propose(Rd6Length travel_per_turn, double resolution, const Rd6Params *unit,
                             Rd6Proposal *proposal, GError **error)
{
    Rd6ParamChange *change = &proposal->change;

    if (!rd6_travel_check(travel_per_turn, error))
        return FALSE;
    if (!is_plausible(resolution)) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("The resolution must be between %s and %s."),
                        rd6_decimal_text(SMALLEST, 6).text, rd6_decimal_text(LARGEST, 0).text);
    }
    choose_scaling(unit->model, travel_per_turn, resolution, proposal);
    for (Rd6ParamId id = 0; id < unit->model->n_params; id++) {
        if (rd6_params_has(rd6_params_settings(unit->model) & ~change->keys, id) &&
            ((rd6_param(unit->model, id)->flags & RD6_PARAM_IS_LENGTH) ||
             counts_pulses(unit->model, id)))
            rd6_change_set(
                change, id,
                rd6_param_rescale(id, unit, rd6_params_get(&change->to, RD6_ROLE_SCALING)));
    }
    return TRUE;
}

char *rd6_proposal_explain(const Rd6Proposal *proposal)
{
    const Rd6Model *model = proposal->change.to.model;
    const Rd6Param *scaling = rd6_param(model, rd6_param_id(model, RD6_ROLE_SCALING));
    const char *symbol = rd6_length_unit_symbol(proposal->scale.unit);
    Rd6Number pulse =
        rd6_decimal_text(proposal->scale.per_pulse, rd6_scale_decimals(proposal->scale) + 5);
    Rd6Number wanted = rd6_decimal_text(proposal->wanted_pulses, 4);
    GString *text = g_string_new(NULL);

    if (proposal->exact) {
        g_string_printf(text, _("One pulse is exactly %s %s."), pulse.text, symbol);
    } else if (proposal->out_of_reach) {
        g_string_printf(
            text,
            _("This resolution needs %s pulses per revolution, but the unit accepts only %s to %s. "
              "One pulse will be %s %s."),
            wanted.text, rd6_integer_text(scaling->min).text, rd6_integer_text(scaling->max).text,
            pulse.text, symbol);
    } else {
        g_string_printf(text,
                        _("Not exact: this resolution would need %s pulses per revolution. One "
                          "pulse will be %s %s. A PLC that uses the requested resolution will have "
                          "an error of %s %s in 100 %s."),
                        wanted.text, pulse.text, symbol,
                        rd6_decimal_text(100 * proposal->error, 5).text, symbol, symbol);
    }
    if (!proposal->power_of_two) {
        g_string_append_printf(
            text, " %s",
            _("The scaling is not a power of two, so a move may end one pulse from its target."));
    }
    return g_string_free(text, FALSE);
}
