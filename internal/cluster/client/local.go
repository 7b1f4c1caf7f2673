package client

import "fmt"

// NeedsLocal is the error for work that reads a whole graph, where that is on a cluster. What is a plural: "measures".
func NeedsLocal(what string) error {
	return fmt.Errorf("%s need a graph on this machine: save a piece of this one with striate extract, "+
		"or /snapshot in the app, and open that", what)
}
