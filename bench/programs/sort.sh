#!/bin/sh
seq 900000 | rev | LC_ALL=C sort --parallel=2 -S 100M | cksum
