"""The key with which the portal signs its notifications. It is made when it is first needed."""

from base64 import urlsafe_b64encode

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec

from portal.push.models import ServerKey


def private_key() -> ec.EllipticCurvePrivateKey:
    row, _ = ServerKey.objects.get_or_create(id=1, defaults={"private_pem": _new_pem()})
    key = serialization.load_pem_private_key(row.private_pem.encode(), None)
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return key


def public_key() -> str:
    """As a browser takes it, for `applicationServerKey`."""
    form = serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint
    return urlsafe_b64encode(private_key().public_key().public_bytes(*form)).decode().rstrip("=")


def _new_pem() -> str:
    key = ec.generate_private_key(ec.SECP256R1())
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    return key.private_bytes(*form, serialization.NoEncryption()).decode()
