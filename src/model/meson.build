core_sources += files('bits.c', 'identity.c', 'kinematics.c', 'model.c', 'parameters.c', 'rd6.c', 'reading.c', 'registry.c', 'scale.c')
