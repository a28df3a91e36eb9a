[program]
format=2
loop=false
distance-per-revolution=4096
axis=Infeed
travel-per-turn=5 mm

[step 1]
position=16384
wait=0

[step 2]
position=98714
wait=0

[step 3]
position=250 mm
