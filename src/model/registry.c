#include "model/registry.h"

#include "base/i18n.h"
#include "model/encoders.h"
#include "model/rd5.h"
#include "model/rd6.h"
#include "model/ud78.h"

const Rd6Model *const rd6_models[] = {&rd6_model_rd6,     &rd6_model_rd5,  &rd6_model_hx58,
                                      &rd6_model_mem_bus, &rd6_model_ud78, NULL};

const Rd6Model *rd6_model_default(void)
{
    return rd6_models[0];
}

const Rd6Model *rd6_model_default_on(Rd6ProtocolId protocol)
{
    const Rd6Model *const *model = rd6_models;

    while (rd6_model_on(*model, protocol) == NULL)
        model++;
    return rd6_model_on(*model, protocol);
}

const char *rd6_model_other_text(const Rd6Model *expected)
{
    return rd6_model_is(expected, rd6_model_default()) ? _("Not an RD6") : _("Another model");
}

const Rd6Model *rd6_model_by_key(const char *key)
{
    for (const Rd6Model *const *model = rd6_models; *model != NULL; model++) {
        if (g_ascii_strcasecmp((*model)->key, key) == 0)
            return *model;
    }
    return NULL;
}
