package mna

// IsClosed reports whether a switch conducts in these equations.
func (sys *System) IsClosed(name string) bool { return sys.closed[name] }
