# Goes five turns either way from zero until it is stopped, to run in a new axis.
# Positions are in pulses, waits in seconds. Check them against your machine before you run this.
[program]
format=1
loop=true
distance-per-revolution=4096

[step 1]
name=Forward
position=20480
wait=0.5

[step 2]
name=Back
position=-20480
wait=0.5
