package main

import (
	"fmt"
	"strings"
)

// A mode is what is asked of a question's answer. Each gives a short text that all who answer rightly agree on.
type mode string

const (
	countMode mode = "count" // the number of items
	pageMode  mode = "page"  // the first page, checked by its length
	unionMode mode = "union" // the distinct entities of each tag, checked by the sums of their ids
)

const pageSize = 50

// columns lists the question's tags in lower case, each through a format.
func (q *question) columns(format string) string {
	var all []string
	for _, tag := range strings.ToLower(q.tags) {
		all = append(all, fmt.Sprintf(format, tag))
	}
	return strings.Join(all, ", ")
}

// inSQL returns the whole query for a mode, or nothing if there is none.
func (q *question) inSQL(m mode) string {
	switch {
	case q.path && m == countMode:
		return q.sql
	case q.path:
		return ""
	case m == countMode && q.countSQL != "":
		return q.countSQL
	case m == unionMode && q.unionSQL != "":
		return q.unionSQL
	case m == pageMode:
		return fmt.Sprintf("FROM (%s) LIMIT %d", q.sql, pageSize)
	case m == unionMode:
		return fmt.Sprintf("SELECT %s FROM (%s)", q.columns("sum(DISTINCT %c)"), q.sql)
	default:
		return fmt.Sprintf("SELECT count(*) FROM (%s)", q.sql)
	}
}

func (q *question) inCypher(m mode) string {
	switch {
	case q.path && m == countMode:
		return q.cypher
	case q.path || q.cypher == "":
		return ""
	case m == pageMode:
		return fmt.Sprintf("%s RETURN %s LIMIT %d", q.cypher, q.columns("%c.id"), pageSize)
	case m == unionMode:
		return fmt.Sprintf("%s RETURN %s", q.cypher, q.columns("sum(DISTINCT %c.id)"))
	default:
		return q.cypher + " RETURN count(*)"
	}
}
