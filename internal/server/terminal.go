package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"striate/internal/server/lobby"
	"striate/internal/term/keyboard"
	"striate/internal/term/remote"
	"striate/internal/term/theme"
)

// requestRate is how many times a second a program sends what it asks of the terminal, such as a copy.
const requestRate = 10

// lastKeysTime bounds the wait for a program to take its last keys, and leaves time to say goodbye.
const lastKeysTime = goodbyeTime * 3 / 4

// openApp runs the client's own Bubble Tea program: in a room, or in the lobby if none is named.
func (v *visit) openApp(channel context.Context, room string, look theme.Look) error {
	ctx, leave := context.WithCancel(context.WithoutCancel(channel))
	defer leave()
	profile := colorprofile.Env(theme.Environ(v.environ))
	if look.NoColour {
		profile = min(profile, colorprofile.ASCII)
	}
	look.NoColour = profile <= colorprofile.ASCII
	model := lobby.New(ctx, v.server.rooms, v.person, look)
	defer model.Close()
	if room != "" {
		if err := model.Enter(room); err != nil {
			return err
		}
	}
	idle := v.server.config.Idle
	input := &limitedInput{from: v.session, drop: v.drop, idle: idle}
	input.timer = time.AfterFunc(idle, func() {
		v.drop(fmt.Errorf("disconnected after %v without a key press; every room is saved", idle))
	})
	defer input.timer.Stop()
	size := v.window.size()
	v.server.screens.Add(1)
	defer v.server.screens.Add(-1)
	screen := remote.NewScreen(v.session, profile, &v.server.lines)
	defer screen.Close()
	paced := &pacer{model: model, screens: &v.server.screens, size: size}
	paced.show = func(view string) { _ = screen.Draw(view, paced.size) } // a connection that fails ends ctx
	program := tea.NewProgram(paced,
		tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithEnvironment(v.environ), tea.WithColorProfile(profile),
		tea.WithInput(keyboard.New(input)), tea.WithFilter(v.filter(input)),
		tea.WithWindowSize(size.Width, size.Height),
		tea.WithoutRenderer(), tea.WithOutput(screen), tea.WithFPS(requestRate))
	go v.window.relay(ctx, program)
	defer context.AfterFunc(channel, func() {
		defer leave()
		if !errors.Is(reasonToLeave(channel), errRevoked) {
			defer time.AfterFunc(lastKeysTime, leave).Stop()
			input.drain(program)
		}
	})()
	_, err := program.Run()
	switch {
	case errors.Is(err, tea.ErrProgramPanic):
		return errors.New("the app stopped with a fault in Striate; the room is saved")
	case errors.Is(err, tea.ErrInterrupted):
		return nil
	}
	return err
}

func (v *visit) filter(input *limitedInput) func(tea.Model, tea.Msg) tea.Msg {
	return func(_ tea.Model, msg tea.Msg) tea.Msg {
		if isInput(msg) {
			input.used()
		}
		switch msg.(type) {
		case tea.WindowSizeMsg:
			return v.window.size() // the program's first size can arrive after a newer one
		case drainMsg:
			return nil
		case tea.SuspendMsg:
			return nil // it would stop the server
		}
		return msg
	}
}

// limitedInput is a client's input, with the limits on its silence and on the size of one paste.
type limitedInput struct {
	from    io.Reader
	drop    func(reason error)
	idle    time.Duration
	timer   *time.Timer
	pending atomic.Int64 // bytes read that have not yet become a key, a click or a paste
	events  atomic.Int64 // how many of those there have been
}

func (k *limitedInput) Read(buffer []byte) (int, error) {
	n, err := k.from.Read(buffer)
	if k.pending.Add(int64(n)) > maxInput {
		k.drop(errInputTooLarge)
		return 0, io.EOF
	}
	return n, err
}

func (k *limitedInput) used() {
	k.pending.Store(0)
	k.events.Add(1)
	k.timer.Reset(k.idle)
}

type drainMsg struct{}

// drain waits until the program has taken the keys that have arrived, so that the end of a note still counts when
// the client hangs up or the server stops. Its message queues behind any key, so a slow program is not cut short.
func (k *limitedInput) drain(program *tea.Program) {
	const pause = 100 * time.Millisecond
	for seen := int64(-1); seen != k.events.Load(); {
		seen = k.events.Load()
		time.Sleep(pause)
		program.Send(drainMsg{})
	}
}
