package netlist_test

import (
	"context"
	"fmt"

	"github.com/ringdown-go/ringdown/netlist"
)

func ExampleRead() {
	deck := `Low pass
.param tau=2m
V1 in 0 5
R1 in out R
C1 out 0 {tau/R} IC=1
`
	options := netlist.Options{Set: map[string]string{"R": "3k"}}
	circuit, err := netlist.Read(context.Background(), "rc.cir", []byte(deck), options)
	if err != nil {
		fmt.Println(err)
		return
	}
	c1, _ := circuit.Element("c1")
	fmt.Println(c1.Name, c1.Nodes, c1.Value)
	// Output: C1 [out 0] 1/1500000
}
