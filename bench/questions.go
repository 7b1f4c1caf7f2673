package main

import (
	"slices"

	"striate/engine"
)

// A question is one thing to ask, in three languages. The peers' queries stop short of what the mode asks for.
type question struct {
	name   string
	v1     string
	answer engine.Listing
	tags   string // the reported entity tags, a letter each
	sql    string // selects a column named after each tag
	cypher string // leaves a node named after each tag in scope; without it, only DuckDB is asked

	// Whole queries, where there is a quicker way than through all the rows of sql.
	countSQL, unionSQL string

	// A path is counted by its length. The peers' queries for it are whole, and they are asked nothing else.
	path bool
}

// In the bank's questions, $FROM and $TO stand for the ids of two accounts.
var bankQuestions = slices.Concat(shapeQuestions, everydayQuestions)

var shapeQuestions = []question{
	{
		name: "two-hops", answer: engine.Matches, tags: "C",
		v1:     `(~A:Account#$FROM) -transfer-> (~B:Account) -transfer-> (C:Account)`,
		sql:    `SELECT DISTINCT dst c FROM transfer WHERE src IN (SELECT dst FROM transfer WHERE src = $FROM)`,
		cypher: `MATCH (:Account {id: $FROM})-[:transfer]->(:Account)-[:transfer]->(c:Account) WITH DISTINCT c`,
	},
	{
		name: "amount-and-date", answer: engine.Assignments, tags: "AB",
		v1: `(A:Account) -transfer->[{1: amount > 1000};
			{2: time ∈ [datetime('2023-01-01T00:00:00') .. datetime('2023-07-01T00:00:00'))}] (B:Account)`,
		sql: `SELECT src a, dst b FROM transfer WHERE amount > 1000 AND time >= '2023-01-01' AND time < '2023-07-01'`,
		cypher: `MATCH (a:Account)-[t:transfer]->(b:Account)
			WHERE t.amount > 1000 AND t.time >= timestamp('2023-01-01') AND t.time < timestamp('2023-07-01')`,
	},
	{
		name: "many-payees", answer: engine.Matches, tags: "A",
		v1: `(A:Account) -transfer->[A1{1} per left of right ≥ 50] (~B:Account)`,
		sql: `SELECT src a FROM transfer WHERE src IN (SELECT src FROM transfer GROUP BY src HAVING count(*) >= 50)
			GROUP BY src HAVING count(DISTINCT dst) >= 50`,
		cypher: `MATCH (a:Account)-[:transfer]->(b:Account) WITH a, count(DISTINCT b.id) AS payees WHERE payees >= 50`,
	},
	{
		name: "no-large-payment", answer: engine.Matches, tags: "A",
		v1:     `(A:Account) X -transfer->[{1: amount > 5000}] (B:Account)`,
		sql:    `SELECT id a FROM account ANTI JOIN (SELECT src FROM transfer WHERE amount > 5000) ON src = id`,
		cypher: `MATCH (a:Account) WHERE NOT EXISTS { MATCH (a)-[t:transfer]->(:Account) WHERE t.amount > 5000 }`,
	},
	{
		name: "top-ten", answer: engine.Matches, tags: "A",
		v1:  `(A:Account) -transfer->[M2 top 10 left] (~B:Account)`,
		sql: `SELECT src a FROM transfer GROUP BY src ORDER BY count(*) DESC LIMIT 10`,
		cypher: `MATCH (n:Account)-[:transfer]->(:Account) WITH n.id AS id, count(*) AS transfers
			ORDER BY transfers DESC LIMIT 10 MATCH (a:Account {id: id})`,
	},
	{
		name: "shortest-path", answer: engine.Assignments, tags: "AB", path: true,
		v1: `(A:Account#$FROM) path(shortest; rels transfer>) (B:Account#$TO)`,
		// Three steps from each end, which is enough here and much quicker than a recursive search.
		sql: `WITH f1 AS (SELECT DISTINCT dst id FROM transfer WHERE src = $FROM),
				b1 AS (SELECT DISTINCT src id FROM transfer WHERE dst = $TO),
				f2 AS (SELECT DISTINCT dst id FROM transfer WHERE src IN (FROM f1)),
				b2 AS (SELECT DISTINCT src id FROM transfer WHERE dst IN (FROM b1)),
				f3 AS (SELECT DISTINCT dst id FROM transfer WHERE src IN (FROM f2)),
				b3 AS (SELECT DISTINCT src id FROM transfer WHERE dst IN (FROM b2))
			SELECT min(f.n + b.n)
			FROM (SELECT $FROM id, 0 n UNION ALL SELECT id, 1 FROM f1 UNION ALL SELECT id, 2 FROM f2 UNION ALL
				SELECT id, 3 FROM f3) f
			JOIN (SELECT $TO id, 0 n UNION ALL SELECT id, 1 FROM b1 UNION ALL SELECT id, 2 FROM b2 UNION ALL
				SELECT id, 3 FROM b3) b USING (id)`,
		cypher: `MATCH (:Account {id: $FROM})-[p:transfer* SHORTEST 1..10]->(:Account {id: $TO}) RETURN length(p)`,
	},
	{
		name: "triangles", answer: engine.Assignments, tags: "ABC",
		v1: `(A:Account) -transfer-> (B:Account) -transfer-> (C:Account) -transfer-> (A:Account) where A<B, A<C`,
		sql: `SELECT x.src a, y.src b, z.src c FROM transfer x, transfer y, transfer z
			WHERE x.dst = y.src AND y.dst = z.src AND z.dst = x.src AND x.src < x.dst AND z.dst < z.src`,
		cypher: `MATCH (a:Account)-[:transfer]->(b:Account)-[:transfer]->(c:Account)-[:transfer]->(a) WHERE a.id < b.id
			AND a.id < c.id`,
	},
	{
		name: "timed-cycle", answer: engine.Assignments, tags: "ABC",
		v1: `(A:Account) -transfer->[{1: time}; {2: amount > 200}] (B:Account) -transfer->[{3: time > ${1}};
			{4: amount > 200}] (C:Account)` +
			` -transfer->[{5: time > ${3}}; {6: amount > 200}] (A:Account)`,
		sql: `WITH t AS (FROM transfer WHERE amount > 200) SELECT x.src a, y.src b, z.src c FROM t x, t y, t z
			WHERE x.dst = y.src AND y.dst = z.src AND z.dst = x.src AND y.time > x.time AND z.time > y.time`,
		cypher: `MATCH (a:Account)-[x:transfer]->(b:Account)-[y:transfer]->(c:Account)-[z:transfer]->(a)
			WHERE x.amount > 200 AND y.amount > 200 AND z.amount > 200 AND y.time > x.time AND z.time > y.time`,
	},
	{
		name: "window", answer: engine.Matches, tags: "A",
		v1: `(A:Account) all[A1{3} per left,${1} of C > 5](-transfer->[{1: time}] (~B:Account)` +
			` | -transfer->[{2: time ∈ [${1} .. ${1} + days(3))}] (~C:Account))`,
		sql: `SELECT DISTINCT src a FROM transfer
			WHERE src IN (SELECT src FROM transfer GROUP BY src HAVING count(*) > 5)
			QUALIFY count(DISTINCT dst) OVER (PARTITION BY src ORDER BY time RANGE BETWEEN CURRENT ROW
				AND INTERVAL 259199 SECONDS FOLLOWING) > 5`,
		cypher: `MATCH (:Account)<-[x:transfer]-(a:Account)-[y:transfer]->(c:Account) WHERE y.time >= x.time
			AND y.time < x.time + interval('3 days')
			WITH a, x.time AS start, count(DISTINCT c.id) AS payees WHERE payees > 5 WITH DISTINCT a`,
	},
	{
		name: "aggregator-chain", answer: engine.Matches, tags: "A",
		v1: `(A:Account) -transfer->[{1: amount}; A3{2} per both sum ${1} > 2000.005; A1{3} per left of right ≥ 5;
			A2{4} per left ≥ 10] (~B:Account)`,
		sql: `SELECT src a FROM (SELECT src, count(*) n FROM transfer GROUP BY src, dst HAVING sum(amount) > 2000.005)
			GROUP BY src HAVING count(*) >= 5 AND sum(n) >= 10`,
		cypher: `MATCH (x:Account)-[t:transfer]->(b:Account)
			WITH x.id AS id, b.id AS payee, sum(t.amount) AS total, count(*) AS n WHERE total > 2000.005
			WITH id, count(*) AS payees, sum(n) AS transfers WHERE payees >= 5 AND transfers >= 10
				MATCH (a:Account {id: id})`,
	},
}
