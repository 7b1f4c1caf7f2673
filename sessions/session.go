// Package sessions keeps a pattern with its history and notes: for one person on their own machine,
// or for several in a room on a server.
package sessions

import "striate/internal/sessionapi"

// Session is one person's hold on a pattern.
type Session sessionapi.Sealed

// Rooms is the rooms of one server.
type Rooms sessionapi.SealedRooms
