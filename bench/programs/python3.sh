#!/bin/sh
PYTHONMALLOC=malloc PYTHONHASHSEED=0 python3 -c "
import json
rows = [{'id': i, 'name': str(i) * (i % 9), 'tags': list(range(i % 13))} for i in range(60000)]
print(json.dumps(sorted(json.loads(json.dumps(rows)), key=lambda row: row['name'])))" | cksum
