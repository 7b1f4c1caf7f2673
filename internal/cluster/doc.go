// Package cluster groups what reads and writes a graph on a Trino cluster. Its tests run on a real one.
package cluster
