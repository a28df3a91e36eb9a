# RD6 Setup step program. Positions are in pulses, waits in seconds.

[program]
format=1
loop=true
distance-per-revolution=4096

[step 1]
name=Guida più larga
position=40960
wait=1.5

[step 2]
position=-8192
wait=0
enabled=false
