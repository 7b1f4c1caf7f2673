package main

import "striate/engine"

// everydayQuestions are of kinds that investigators ask often. The generated questions vary and combine these kinds.
var everydayQuestions = []question{
	{
		name: "country-pair", answer: engine.Matches, tags: "A",
		v1: `(A:Account) all[A3{4} per ${1},${3} sum ${2}; M3 top 1 ${1},${3} by ${4}]({1: country}
			| -transfer->[{2: amount}] (~B:Account) {3: country})`,
		sql: `WITH t AS NOT MATERIALIZED (SELECT src, amount, x.country here, y.country there FROM transfer
				JOIN account x ON x.id = src JOIN account y ON y.id = dst)
			SELECT DISTINCT src a FROM t
			SEMI JOIN (SELECT here, there FROM t GROUP BY ALL ORDER BY sum(amount) DESC LIMIT 1) USING (here, there)`,
	},
	{
		name: "pass-through", answer: engine.Matches, tags: "A",
		v1: `(A:Account) all(<-transfer-[{1: amount > 5000}; {2: time}] (~B:Account)
			| -transfer->[{3: amount ∈ [${1} * 0.9 .. ${1}]}; {4: time ∈ [${2} .. ${2} + days(2)]}] (~C:Account))`,
		sql: `SELECT DISTINCT x.dst a FROM transfer x JOIN transfer y ON y.src = x.dst
			WHERE x.amount > 5000 AND y.amount >= 4500 AND y.amount BETWEEN x.amount * 0.9 AND x.amount
				AND y.time BETWEEN x.time AND x.time + INTERVAL 2 DAYS`,
	},
	{
		name: "shared-payees", answer: engine.Matches, tags: "AC",
		v1: `(A:Account) -transfer->[{1: amount > 3000}; A1{3} per A,C of B ≥ 2] (~B:Account)
			<-transfer-[{2: amount > 3000}] (C:Account) where A<C`,
		sql: `WITH t AS MATERIALIZED (SELECT DISTINCT src, dst FROM transfer WHERE amount > 3000)
			SELECT x.src a, y.src c FROM t x JOIN t y ON x.dst = y.dst AND x.src < y.src
			GROUP BY ALL HAVING count(*) >= 2`,
	},
	{
		name: "balanced", answer: engine.Matches, tags: "A",
		v1: `(A:Account) all(<-transfer-[{1: amount}; A3{2} per left sum ${1}] (~B:Account)
			| -transfer->[{3: amount}; A3{4} per left sum ${3} ∈ [${2} * 0.80003 .. ${2} * 1.20003]] (~C:Account))`,
		sql: `SELECT src a FROM (SELECT src, sum(amount) paid FROM transfer GROUP BY src)
			JOIN (SELECT dst, sum(amount) got FROM transfer GROUP BY dst) ON dst = src
			WHERE paid BETWEEN got * 0.80003 AND got * 1.20003`,
	},
	{
		name: "reach", answer: engine.Matches, tags: "A",
		v1: `(A:Account) path(≤ 3; rels transfer<) (~B:Account) {1: name ⊳ 'Marlin Ta'}`,
		sql: `WITH r1 AS MATERIALIZED (SELECT DISTINCT dst id FROM transfer
					WHERE src IN (SELECT id FROM account WHERE name LIKE 'Marlin Ta%')),
				r2 AS MATERIALIZED (SELECT DISTINCT dst id FROM transfer WHERE src IN (FROM r1))
			SELECT id a FROM (FROM r1 UNION FROM r2 UNION SELECT dst FROM transfer WHERE src IN (FROM r2))`,
	},
	{
		name: "never-at-home", answer: engine.Matches, tags: "A",
		v1: `(A:Account) all({1: country} | X -transfer-> (B:Account) {2: country = ${1}})`,
		sql: `SELECT id a FROM account ANTI JOIN (SELECT src FROM transfer JOIN account x ON x.id = src
			JOIN account y ON y.id = dst WHERE x.country = y.country) ON src = id`,
	},
	{
		name: "heavy-month", answer: engine.Matches, tags: "A",
		v1: `(A:Account) -transfer->[{1: amount}; {2: year(time)}; {3: month(time)};
			A3{4} per left,${2},${3} sum ${1} > 20000.005] (~B:Account)`,
		sql: `SELECT DISTINCT src a FROM transfer GROUP BY src, date_trunc('month', time)
			HAVING sum(amount) > 20000.005`,
	},
}
