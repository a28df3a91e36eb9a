# Sets a guide for three pack sizes, one step for each press of Start.
# Positions are in pulses, and waits are in seconds.
# Check them against your machine before you run this program.
[program]
format=1
loop=false
distance-per-revolution=4096

[step 1]
name=Small pack
position=8192
wait=1

[step 2]
name=Medium pack
position=20480
wait=1.5

[step 3]
name=Large pack
position=40960
wait=1
enabled=false

[step 4]
name=Home
position=0
wait=0
