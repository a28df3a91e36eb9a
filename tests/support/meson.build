support_dep = sim_dep
