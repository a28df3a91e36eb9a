# Runs in a new axis: it moves five turns to each side of zero until you stop it.
# Positions are in pulses, and waits are in seconds.
# Check them against your machine before you run this program.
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
