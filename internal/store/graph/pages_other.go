//go:build !linux

package graph

func preferHugePages([]byte) {}

func prefault([]byte) {}
