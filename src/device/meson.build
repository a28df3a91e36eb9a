core_sources += files('bits.c', 'identity.c', 'kinematics.c', 'parameters.c', 'reading.c', 'registers.c', 'scale.c')
