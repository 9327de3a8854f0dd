import ipaddr from "ipaddr.js";

const PRIVATE_RANGES = ["loopback", "private", "uniqueLocal", "carrierGradeNat"];
/** Cloud metadata services that sit outside the link-local range. */
const METADATA_ADDRESSES = ["100.100.100.200", "168.63.129.16", "fd00:ec2::254", "fd20:ce::254"];
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");

/** Why Outlay will not connect to this IP address, or undefined if it will. */
export function addressRefusal(text: string, allowPrivate: boolean): string | undefined {
  const address = unwrapIPv4(ipaddr.parse(text));
  const range = address.range();
  if (range === "linkLocal" || METADATA_ADDRESSES.includes(address.toString())) {
    return `${text} is a link-local or cloud metadata address, which Outlay never calls`;
  }
  if (PRIVATE_RANGES.includes(range)) {
    if (allowPrivate) return undefined;
    return `${text} is a private or loopback address; set OUTLAY_ALLOW_PRIVATE_URLS=true to allow those`;
  }
  const isGlobal = range === "unicast" && (address instanceof ipaddr.IPv4 || address.match(GLOBAL_IPV6));
  return isGlobal ? undefined : `${text} is a reserved address, which Outlay never calls`;
}

/** An IPv6 address that only carries an IPv4 one is judged by what it carries. */
function unwrapIPv4(address: ipaddr.IPv4 | ipaddr.IPv6): ipaddr.IPv4 | ipaddr.IPv6 {
  if (address instanceof ipaddr.IPv4) return address;
  const bytes = address.toByteArray();
  if (address.isIPv4MappedAddress() || address.match(ipaddr.IPv6.parseCIDR("64:ff9b::/96"))) {
    return ipaddr.fromByteArray(bytes.slice(12));
  }
  return address.range() === "6to4" ? ipaddr.fromByteArray(bytes.slice(2, 6)) : address;
}
