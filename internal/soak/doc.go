// Package soak holds long, seeded tests of the real binary, which run only when asked:
//
//	go test ./internal/soak -v -timeout 30m -kills 1000
//	go test ./internal/soak -v -timeout 30m -clients 100 -duration 10m
package soak
