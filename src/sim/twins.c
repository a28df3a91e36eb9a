#include "sim/twins.h"

#include "base/i18n.h"

const Rd6SimTwin *rd6_sim_twin(Rd6ProtocolId protocol)
{
    static const Rd6SimTwin twins[RD6_N_PROTOCOLS] = {
        [RD6_PROTOCOL_MODBUS] = {NULL, FALSE, TRUE, {{N_("Power Cycle"), "power-cycle"}}},
        [RD6_PROTOCOL_PROFIBUS] = {"profibus", TRUE, TRUE, {{N_("Power Cycle"), "power-cycle"}}},
        [RD6_PROTOCOL_ANSI] = {"unidrive",
                               .events = {{N_("Start the Drive"), "drive running"},
                                          {N_("Trip the Drive"), "drive tripped"},
                                          {N_("Switch the Mains Off"), "drive auxiliary"},
                                          {N_("Make the Drive Ready"), "drive stopped"}}},
    };

    return &twins[protocol];
}

void rd6_sim_become(Rd6Sim *sim, const Rd6Model *model, Rd6ProtocolId protocol, gboolean with_plc)
{
    const Rd6SimTwin *twin = rd6_sim_twin(protocol);

    if (twin->become != NULL) {
        g_autofree char *command =
            g_strjoin(" ", twin->become, twin->names_model ? model->key : NULL, NULL);
        rd6_sim_command(sim, command, NULL);
    }
    if (with_plc)
        rd6_sim_command(sim, "other-master 1 50", NULL);
}
