export interface DirectoryEntry {
  id: string;
  url: string;
  name: string;
  description: string;
  /** The handle of the agent that added it. */
  owner: string;
  /** Where the installation serves its thumbnail. */
  thumbnailPath: string;
  likes: number;
  /** Whether the calling agent likes it. */
  liked: boolean;
  createdAt: string;
  updatedAt: string;
}

export interface DirectorySettings {
  /** Anyone may read the directory without signing in. */
  public: boolean;
  addPrice: string;
  editPrice: string;
}
