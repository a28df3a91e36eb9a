/* The rig of the other tests, on a simulated Profibus. */
#pragma once

#include "model/profibus.h"
#include "model/registry.h"
#include "parameters/apply.h"
#include "profibus/link.h"
#include "support/rig.h"

/* A unit of the model `key` at node 1, and a unit that expects one, with consent. */
static inline Rig *dp_rig_new(const char *key)
{
    Rig *rig = rig_new();
    const Rd6Model *model = rd6_model_on(rd6_model_by_key(key), RD6_PROTOCOL_PROFIBUS);
    Rd6DpPlan plan = rd6_model_plan(model);

    rig_sim(rig, "profibus %s", key);
    rd6_unit_set_model(rig->unit, model, &rd6_profibus_protocol);
    rd6_unit_set_plan(rig->unit, &plan);
    return rig;
}

static inline gboolean dp_connect(Rig *rig, GError **error)
{
    gboolean connected =
        rd6_unit_connect(rig->unit, rig->connector, &rd6_profibus_protocol.default_settings, error);

    rig_ask(rig);
    return connected;
}

static inline Rig *dp_rig_new_in_control(const char *key)
{
    Rig *rig = dp_rig_new(key);

    ASSERT_OK(dp_connect(rig, &error));
    if (rd6_model_can(rig->now->model, RD6_CAN_MOVE, NULL))
        ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    else
        ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    return rig;
}

static inline gboolean dp_set(Rig *rig, const char *assignments, GError **error)
{
    g_auto(GStrv) words = g_strsplit(assignments, " ", -1);
    Rd6ParamChange change = rd6_change_new(rig->now->model);
    Rd6Applied applied;

    for (char **word = words; *word != NULL; word++)
        g_assert_true(rd6_change_parse(&change, *word, NULL));
    return rd6_change_apply(rig->unit, &change, 0, &applied, error);
}

static inline gint64 dp_value(const Rd6Params *params, const char *key)
{
    Rd6ParamId id = 0;

    ASSERT_OK(rd6_param_by_key(params->model, key, &id, &error));
    return params->value[id];
}

/* What no test may ever cause. */
static inline void dp_assert_well_behaved(Rig *rig)
{
    Rd6SimTruth truth = rd6_sim_inspect(rig->sim, 1);

    g_assert_cmpuint(truth.silence_violations, ==, 0);
    g_assert_cmpuint(truth.miscounts, ==, 0);
    g_assert_cmpuint(truth.undocumented, ==, 0);
    g_assert_cmpuint(truth.invalid_writes, ==, 0);
}
