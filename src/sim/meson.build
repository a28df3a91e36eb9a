sim_dep = core_dep
