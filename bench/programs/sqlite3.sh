#!/bin/sh
sqlite3 :memory: "
create table t as with recursive n(i) as (select 1 union all select i + 1 from n where i < 150000)
  select i, printf('%d-%.*c', i * 7919 % 10007, i % 100, 'x') as s from n;
create index byText on t(s);
select length(group_concat(s)) from t group by i % 997;" | cksum
