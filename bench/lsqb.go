package main

import "striate/engine"

const (
	taggedReplyV1  = `(A:Tag) <-hasTag- (B in Post,Comment) <-replyOf- (C:Comment) `
	taggedReplySQL = `SELECT t.dst a, r.dst b, r.src c, u.dst d FROM hasTag t JOIN replyOf r ON r.dst = t.src
		JOIN hasTag u ON u.src = r.src WHERE t.dst <> u.dst`
	taggedReplyCypher = `MATCH (a:Tag)<-[:hasTag]-(b:Message)<-[:replyOf]-(c:Message)-[:hasTag]->(d:Tag)
		WHERE a.id <> d.id`

	twoFriendsV1  = `(A:Person) -knows- (B:Person) -knows- (C:Person) `
	twoFriendsSQL = `SELECT k.src a, k.dst b, l.dst c, i.dst d FROM knows k JOIN knows l ON l.src = k.dst
		JOIN hasInterest i ON i.src = l.dst WHERE k.src <> l.dst`
	twoFriendsCypher = `MATCH (a:Person)-[:knows]-(b:Person)-[:knows]-(c:Person)-[:hasInterest]->(d:Tag)
		WHERE a.id <> c.id`
)

// Parts of the peers' counts, as sums of products, and of their unions, as semi-joins.
const (
	forumSidesSQL = `members AS (SELECT p.dst a, l.dst b, m.dst c, m.src d FROM hasMember m
			JOIN isLocatedIn l ON l.src = m.dst JOIN isPartOf p ON p.src = l.dst),
		replies AS (SELECT o.src d, o.dst e, r.src f, t.dst g, y.dst h FROM containerOf o
			JOIN replyOfPost r ON r.dst = o.dst JOIN hasTag t ON t.src = r.src JOIN hasType y ON y.src = t.dst)`

	messageDegreesSQL = `WITH t AS (SELECT src id, count(*) n FROM hasTag GROUP BY 1),
		l AS (SELECT dst id, count(*) n FROM likes GROUP BY 1),
		r AS (SELECT dst id, count(*) n FROM replyOf GROUP BY 1) `
	aroundMessagesSQL = ` SELECT (SELECT sum(DISTINCT dst) FROM hasTag WHERE src IN (FROM m)), (SELECT sum(id) FROM m),
		(SELECT sum(DISTINCT dst) FROM hasCreator WHERE src IN (FROM m)),
		(SELECT sum(DISTINCT src) FROM likes WHERE dst IN (FROM m)),
		(SELECT sum(DISTINCT src) FROM replyOf WHERE dst IN (FROM m))`

	friendDegreesSQL = `WITH k AS (SELECT src id, count(*) n FROM knows GROUP BY 1),
		i AS (SELECT src id, count(*) n FROM hasInterest GROUP BY 1) `
	twoFriendsCountSQL = `(SELECT sum((k.n - 1) * i.n) FROM knows JOIN k ON k.id = src JOIN i ON i.id = dst)`
)

// socialQuestions are the shapes of LDBC's Labelled Subgraph Query Benchmark. Each counts all its rows.
var socialQuestions = []question{
	{
		name: "lsqb-1", answer: engine.Assignments, tags: "ABCDEFGH",
		v1: `(A:Country) <-isPartOf- (B:City) <-isLocatedIn- (C:Person) <-hasMember- (D:Forum)
			-containerOf-> (E:Post)` +
			` <-replyOf- (F:Comment) -hasTag-> (G:Tag) -hasType-> (H:TagClass)`,
		sql: `SELECT p.dst a, l.dst b, m.dst c, m.src d, o.dst e, r.src f, t.dst g, y.dst h
			FROM isPartOf p JOIN isLocatedIn l ON l.dst = p.src JOIN hasMember m ON m.dst = l.src
				JOIN containerOf o ON o.src = m.src
			JOIN replyOfPost r ON r.dst = o.dst JOIN hasTag t ON t.src = r.src JOIN hasType y ON y.src = t.dst`,
		countSQL: `WITH ` + forumSidesSQL + ` SELECT sum(m.n * r.n)
			FROM (SELECT d, count(*) n FROM members GROUP BY d) m
			JOIN (SELECT d, count(*) n FROM replies GROUP BY d) r USING (d)`,
		unionSQL: `WITH ` + forumSidesSQL + ` FROM
			(SELECT sum(DISTINCT a), sum(DISTINCT b), sum(DISTINCT c), sum(DISTINCT d) FROM members
				WHERE d IN (SELECT d FROM replies)),
			(SELECT sum(DISTINCT e), sum(DISTINCT f), sum(DISTINCT g), sum(DISTINCT h) FROM replies
				WHERE d IN (SELECT d FROM members))`,
		cypher: `MATCH (a:Country)<-[:isPartOf]-(b:City)<-[:isLocatedIn]-(c:Person)<-[:hasMember]-(d:Forum)
			-[:containerOf]->(e:Message)
			<-[:replyOfPost]-(f:Message)-[:hasTag]->(g:Tag)-[:hasType]->(h:TagClass)`,
	},
	{
		name: "lsqb-2", answer: engine.Assignments, tags: "ABCD",
		v1: `(A:Person) <-hasCreator- (B:Comment) -replyOf-> (C:Post) -hasCreator-> (D:Person) -knows- (A:Person)`,
		sql: `SELECT x.dst a, r.src b, r.dst c, y.dst d FROM replyOfPost r JOIN hasCreator x ON x.src = r.src
			JOIN hasCreator y ON y.src = r.dst
			JOIN knows k ON k.src = x.dst AND k.dst = y.dst`,
		cypher: `MATCH (a:Person)<-[:hasCreator]-(b:Message)-[:replyOfPost]->(c:Message)
			-[:hasCreator]->(d:Person)-[:knows]-(a)`,
	},
	{
		name: "lsqb-3", answer: engine.Assignments, tags: "ABCDEFG",
		v1: `(A:Person) all(-isLocatedIn-> (D:City) -isPartOf-> (G:Country)
			| -knows- (B:Person) all(-isLocatedIn-> (E:City) -isPartOf-> (G:Country)` +
			` | -knows- (C:Person) all(-isLocatedIn-> (F:City) -isPartOf-> (G:Country) | -knows- (A:Person))))`,
		sql: `WITH home AS (SELECT l.src person, l.dst city, p.dst country FROM isLocatedIn l
			JOIN isPartOf p ON p.src = l.dst),
				near AS MATERIALIZED (SELECT src, dst, x.city, x.country FROM knows JOIN home x ON x.person = src
					JOIN home y ON y.person = dst AND y.country = x.country)
			SELECT i.src a, j.src b, k.src c, i.city d, j.city e, k.city f, i.country g
			FROM near i JOIN near j ON j.src = i.dst JOIN near k ON k.src = j.dst AND k.dst = i.src`,
		cypher: `MATCH (a:Person)-[:knows]-(b:Person)-[:knows]-(c:Person)-[:knows]-(a),
			(a)-[:isLocatedIn]->(d:City)-[:isPartOf]->(g:Country),
			(b)-[:isLocatedIn]->(e:City)-[:isPartOf]->(g), (c)-[:isLocatedIn]->(f:City)-[:isPartOf]->(g)`,
	},
	{
		name: "lsqb-4", answer: engine.Assignments, tags: "ABCDE",
		v1: `(A:Tag) <-hasTag- (B in Post,Comment) all(-hasCreator-> (C:Person) | <-likes- (D:Person)
			| <-replyOf- (E:Comment))`,
		sql: `SELECT t.dst a, t.src b, h.dst c, l.src d, r.src e
			FROM hasTag t JOIN hasCreator h ON h.src = t.src JOIN likes l ON l.dst = t.src
				JOIN replyOf r ON r.dst = t.src`,
		countSQL: messageDegreesSQL + `SELECT sum(t.n * l.n * r.n) FROM t JOIN hasCreator ON src = t.id
			JOIN l USING (id) JOIN r USING (id)`,
		unionSQL: `WITH m AS (SELECT DISTINCT src id FROM hasCreator WHERE src IN (SELECT src FROM hasTag)
			AND src IN (SELECT dst FROM likes) AND src IN (SELECT dst FROM replyOf))` + aroundMessagesSQL,
		cypher: `MATCH (a:Tag)<-[:hasTag]-(b:Message)-[:hasCreator]->(c:Person), (b)<-[:likes]-(d:Person),
			(b)<-[:replyOf]-(e:Message)`,
	},
	{
		name: "lsqb-5", answer: engine.Assignments, tags: "ABCD",
		v1: taggedReplyV1 + `-hasTag-> (D:Tag) where A≠D`, sql: taggedReplySQL, cypher: taggedReplyCypher,
	},
	{
		name: "lsqb-6", answer: engine.Assignments, tags: "ABCD",
		v1: twoFriendsV1 + `-hasInterest-> (D:Tag) where A≠C`, sql: twoFriendsSQL, cypher: twoFriendsCypher,
		countSQL: friendDegreesSQL + `SELECT ` + twoFriendsCountSQL,
		unionSQL: `WITH l AS (FROM knows WHERE dst IN (SELECT src FROM hasInterest)
				AND src IN (SELECT src FROM knows GROUP BY src HAVING count(*) > 1)),
			b AS (SELECT src id, min(dst) least, max(dst) most FROM l GROUP BY src)
			SELECT (SELECT sum(DISTINCT src) FROM knows JOIN b ON id = dst WHERE least <> src OR most <> src),
				(SELECT sum(id) FROM b), (SELECT sum(DISTINCT dst) FROM l),
				(SELECT sum(DISTINCT dst) FROM hasInterest WHERE src IN (SELECT dst FROM l))`,
	},
	{
		name: "lsqb-7", answer: engine.Assignments, tags: "ABCDE",
		v1: `(A:Tag) <-hasTag- (B in Post,Comment) all(-hasCreator-> (C:Person) | O <-likes- (D:Person)
			| O <-replyOf- (E:Comment))`,
		sql: `SELECT t.dst a, t.src b, h.dst c, l.src d, r.src e
			FROM hasTag t JOIN hasCreator h ON h.src = t.src LEFT JOIN likes l ON l.dst = t.src
				LEFT JOIN replyOf r ON r.dst = t.src`,
		countSQL: messageDegreesSQL + `SELECT sum(t.n * coalesce(l.n, 1) * coalesce(r.n, 1)) FROM t
			JOIN hasCreator ON src = t.id LEFT JOIN l USING (id) LEFT JOIN r USING (id)`,
		unionSQL: `WITH m AS (SELECT DISTINCT src id FROM hasCreator WHERE src IN (SELECT src FROM hasTag))` +
			aroundMessagesSQL,
		cypher: `MATCH (a:Tag)<-[:hasTag]-(b:Message)-[:hasCreator]->(c:Person)
			OPTIONAL MATCH (b)<-[:likes]-(d:Person) OPTIONAL MATCH (b)<-[:replyOf]-(e:Message)`,
	},
	{
		name: "lsqb-8", answer: engine.Assignments, tags: "ABCD",
		v1:     taggedReplyV1 + `all(-hasTag-> (D:Tag) | X -hasTag-> (A:Tag)) where A≠D`,
		sql:    taggedReplySQL + ` AND NOT EXISTS (FROM hasTag v WHERE v.src = r.src AND v.dst = t.dst)`,
		cypher: taggedReplyCypher + ` AND NOT EXISTS { MATCH (c)-[:hasTag]->(a) }`,
	},
	{
		name: "lsqb-9", answer: engine.Assignments, tags: "ABCD",
		v1: twoFriendsV1 + `all(-hasInterest-> (D:Tag) | X -knows- (A:Person)) where A≠C`,
		sql: `SELECT a, b, c, i.dst d FROM (SELECT k.src a, k.dst b, l.dst c FROM knows k JOIN knows l ON l.src = k.dst
			ANTI JOIN knows m ON m.src = k.src AND m.dst = l.dst WHERE k.src <> l.dst) JOIN hasInterest i ON i.src = c`,
		// The count is that of lsqb-6, less the triangles.
		countSQL: friendDegreesSQL + `, up AS (FROM knows WHERE src < dst) SELECT ` + twoFriendsCountSQL + ` -
			(SELECT 2 * sum(coalesce(a.n, 0) + coalesce(b.n, 0) + coalesce(c.n, 0)) FROM up x JOIN up y ON y.src = x.dst
				JOIN up z ON z.src = x.src AND z.dst = y.dst LEFT JOIN i a ON a.id = x.src LEFT JOIN i b ON b.id = y.src
				LEFT JOIN i c ON c.id = y.dst)`,
		unionSQL: `WITH p AS (SELECT list(DISTINCT k.src) a, list(DISTINCT k.dst) b, list(DISTINCT l.dst) c
				FROM knows k JOIN (FROM knows WHERE dst IN (SELECT src FROM hasInterest)) l ON l.src = k.dst
				ANTI JOIN knows m ON m.src = k.src AND m.dst = l.dst WHERE k.src <> l.dst)
			SELECT list_sum(a), list_sum(b), list_sum(c),
				(SELECT sum(DISTINCT dst) FROM hasInterest WHERE src IN (SELECT unnest(c) FROM p)) FROM p`,
		cypher: twoFriendsCypher + ` AND NOT EXISTS { MATCH (a)-[:knows]-(c) }`,
	},
}
