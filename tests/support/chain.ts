// A local chain that stands in for Base Sepolia, with an EIP-3009 token at its USDC address.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { x402Facilitator } from "@x402/core/facilitator";
import { toFacilitatorEvmSigner } from "@x402/evm";
import { registerExactEvmScheme } from "@x402/evm/exact/facilitator";
import { createTestClient, type Hex, http, parseAbi, parseEther, publicActions, walletActions } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { baseSepolia } from "viem/chains";
import { launch } from "./cli";
import type { Outlay } from "./outlay";

export const NETWORK = "eip155:84532";
export const USDC = "0x036CbD53842c5426634e7929541eC2318f3dCF7e";

const require = createRequire(import.meta.url);

const SOURCE = `
  // SPDX-License-Identifier: MIT
  pragma solidity ^0.8.26;
  import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
  import {ERC3009} from "@openzeppelin/contracts/token/ERC20/extensions/draft-ERC3009.sol";
  import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";

  contract Token is ERC3009 {
    constructor() ERC20("USDC", "USDC") EIP712("USDC", "2") {}
    function name() public pure override returns (string memory) { return "USDC"; }
    function version() external pure returns (string memory) { return "2"; }
    function decimals() public pure override returns (uint8) { return 6; }
    function mint(address to, uint256 value) external { _mint(to, value); }
  }`;

const TOKEN = parseAbi([
  "function mint(address, uint256)",
  "function balanceOf(address) view returns (uint256)",
]);

function compileToken(): Hex {
  const input = {
    language: "Solidity",
    sources: { "Token.sol": { content: SOURCE } },
    settings: { evmVersion: "cancun", outputSelection: { "Token.sol": { Token: ["evm.bytecode.object"] } } },
  };
  const readImport = (path: string) => ({ contents: readFileSync(require.resolve(path), "utf8") });
  const output = JSON.parse(require("solc").compile(JSON.stringify(input), { import: readImport }));
  if (!output.contracts) throw new Error(JSON.stringify(output.errors));
  return `0x${output.contracts["Token.sol"].Token.evm.bytecode.object}`;
}

export const newAddress = () => privateKeyToAccount(generatePrivateKey()).address;

export async function startChain() {
  // The package's own launcher is a second process, which would outlive a signal.
  const binary = `@foundry-rs/anvil-${process.platform}-${process.arch === "x64" ? "amd64" : process.arch}/bin/anvil`;
  const anvil = launch(require.resolve(binary), [
    "--host",
    "127.0.0.1",
    "--port",
    "0",
    "--chain-id",
    "84532",
  ]);
  const bytecode = compileToken();
  const rpcUrl = `http://${(await anvil.waitForOutput(/Listening on (\S+)\n/))[1]}`;

  const account = privateKeyToAccount(generatePrivateKey());
  const transport = http(rpcUrl, { timeout: 60_000 });
  const client = createTestClient({
    mode: "anvil",
    account,
    chain: baseSepolia,
    transport,
    pollingInterval: 50,
  })
    .extend(publicActions)
    .extend(walletActions);
  await client.setBalance({ address: account.address, value: parseEther("100") });
  const deployed = await client.waitForTransactionReceipt({
    hash: await client.deployContract({ abi: [], bytecode }),
  });
  await client.setCode({
    address: USDC,
    bytecode: (await client.getCode({ address: deployed.contractAddress ?? "0x" })) ?? "0x",
  });

  const treasuryKey = generatePrivateKey();
  const treasury = privateKeyToAccount(treasuryKey).address;
  const token = { address: USDC, abi: TOKEN } as const;
  await client.waitForTransactionReceipt({
    hash: await client.writeContract({ ...token, functionName: "mint", args: [treasury, 100_000_000n] }),
  });

  const signer = toFacilitatorEvmSigner({ ...client, address: account.address } as never);
  return {
    rpcUrl,
    treasury,
    treasuryKey,
    client,
    /** The official facilitator, in this process. */
    facilitator: registerExactEvmScheme(new x402Facilitator(), { signer, networks: NETWORK }),
    balanceOf: (address: Hex) =>
      client.readContract({ ...token, functionName: "balanceOf", args: [address] }),
    async connect({ admin }: Outlay) {
      await admin.put("/x402/treasury", { privateKey: treasuryKey });
      const { status, body } = await admin.put(`/x402/networks/${NETWORK}`, { rpcUrl });
      if (status !== 200) throw new Error(`The network was refused: ${JSON.stringify(body)}`);
    },
  };
}
export type Chain = Awaited<ReturnType<typeof startChain>>;

/** A version 2 challenge for one USDC. */
export function challengeFor(offer: object = {}, url = "https://api.example.com/report") {
  const terms = { scheme: "exact", network: NETWORK, asset: USDC, amount: "1000000", maxTimeoutSeconds: 60 };
  return {
    x402Version: 2,
    resource: { url },
    accepts: [{ ...terms, payTo: newAddress(), extra: { name: "USDC", version: "2" }, ...offer }],
  };
}

export const decodeHeader = (value: string) => JSON.parse(Buffer.from(value, "base64").toString());
