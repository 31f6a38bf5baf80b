"""The ESP of a UE, by Scapy. Reads orders as lines of JSON, and prints each datagram that it has verified."""
import json
import select
import socket
import sys

from scapy.layers.inet import IP, UDP
from scapy.layers.inet6 import IPv6
from scapy.layers.ipsec import ESP, SecurityAssociation

INTEGRITY = {"hmac-md5-96": ("HMAC-MD5-96", lambda ik: ik), "hmac-sha-1-96": ("HMAC-SHA1-96", lambda ik: ik + bytes(4))}
ENCRYPTION = {
    "null": ("NULL", lambda ck: None),
    "aes-cbc": ("AES-CBC", lambda ck: ck),
    "des-ede3-cbc": ("3DES", lambda ck: ck + ck[:8]),
}

local, remote = sys.argv[1:]
family, Layer = (socket.AF_INET6, IPv6) if ":" in local else (socket.AF_INET, IP)
wire = socket.socket(family, socket.SOCK_RAW, 50)
wire.bind((local, 0))
orders = open(0, "rb", buffering=0)
sas = {}


def install(order):
    auth, auth_key = INTEGRITY[order["alg"]]
    crypt, crypt_key = ENCRYPTION[order["ealg"]]
    for way in ("inbound", "outbound"):
        sas[way] = SecurityAssociation(
            ESP,
            spi=order[way],
            auth_algo=auth,
            auth_key=auth_key(bytes.fromhex(order["ik"])),
            crypt_algo=crypt,
            crypt_key=crypt_key(bytes.fromhex(order["ck"])),
        )


def send(order):
    packet = Layer(src=local, dst=remote) / UDP(sport=order["from"], dport=order["to"]) / bytes.fromhex(order["data"])
    wire.sendto(bytes(sas["outbound"].encrypt(Layer(bytes(packet)))[ESP]), (remote, 0))


def receive():
    data = wire.recv(65535)
    if Layer is IPv6:
        data = bytes(IPv6(src=remote, dst=local, nh=50) / data)
    udp = sas["inbound"].decrypt(Layer(data))[UDP]
    print(json.dumps({"from": udp.sport, "to": udp.dport, "data": bytes(udp.payload).hex()}), flush=True)


print("{}", flush=True)
while True:
    if orders in select.select([orders, wire], [], [])[0]:
        order = json.loads(orders.readline() or sys.exit())
        (install if "ik" in order else send)(order)
    else:
        receive()
