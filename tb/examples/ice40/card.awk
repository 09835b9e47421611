# The test card as a PBM, for the model to compare its glass with.
BEGIN {
    print "P1 128 64"
    for (y = 0; y < 64; y++)
        for (x = 0; x < 128; x++) print (x % 127 == 0 || y % 63 == 0 || x + y < 32)
}
