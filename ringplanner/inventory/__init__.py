"""Every change to what stands in the field. Each operation gives a new network, and nothing else makes one.

`building` builds and pins, `entering` takes in rings that stand, `ceasing` gives up, `reconciling` follows a
new list of services, and `renaming` new names. `equipment` keeps the record of ports and cards, `light` that
of light, and `changes` compares two networks. `rearranging` takes out what a design retires, and `spares`
keeps the store. To ask, use `network.inventory`.
"""
