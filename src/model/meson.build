core_sources += files('bits.c', 'identity.c', 'kinematics.c', 'length.c', 'model.c', 'parameters.c', 'rd6.c', 'reading.c', 'registry.c', 'scale.c')
core_sources += files('actuator-dp.c', 'encoders.c', 'profibus.c', 'rd5.c')
core_sources += files('ud78.c', 'values.c')
