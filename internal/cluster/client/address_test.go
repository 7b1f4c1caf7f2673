package client

import (
	"strings"
	"testing"
)

func TestAnAddressIsReadOrRefusedWithoutBeingQuoted(t *testing.T) {
	for text, want := range map[string]string{
		"trino://ann@db:9090/hive/bank":          "trino://ann@db:9090/hive/bank",
		"TRINO://ann@db/Hive/Bank/":              "trino://ann@db:8080/hive/bank",
		"trino://ann@db/hive/bank?tls=true":      "trino://ann@db:443/hive/bank?tls=true",
		"trino://a%40b.org@[::1]:443/hive/a%20b": "trino://a%40b.org@[::1]:443/hive/a%20b?tls=true",
		"trino://ann:hunter2@db/hive/bank":       "may not hold a password",
		"trino://ann:hunter2%@db/hive/bank":      "is written trino://USER@",
		"trino://ann:hunter2/x@db/hive/bank":     "is written trino://USER@",
		"trino://ann@db/hive/bank?token=hunter2": "all that may follow",
		"trino://db/hive/bank":                   "needs a user",
		"trino://ann@db/hive":                    "needs a user",
		"trino://ann@db/hive/bank/calls":         "needs a user",
	} {
		address, err := Parse(text)
		got := address.String()
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || strings.Contains(got, "hunter2") {
			t.Errorf("%s gave %q, want %q", text, got, want)
		}
	}
}
